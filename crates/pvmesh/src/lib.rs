//! Certified subdivision meshing of implicit curves and surfaces where they are smooth.
