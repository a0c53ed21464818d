//! Certified meshes of real algebraic curves and surfaces, singularities included.
