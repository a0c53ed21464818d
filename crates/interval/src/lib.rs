//! Outward-rounded intervals, big balls and range bounds of polynomials over boxes.
