//! Exact polynomials in three variables: gcd, factors, resultants and subresultants.
