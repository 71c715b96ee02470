"""Exact values: numbers, monomials, term orders, polynomials, ideals and models."""
