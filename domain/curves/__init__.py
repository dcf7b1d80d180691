"""Reliability growth curves: their likelihood, fitting, and profile-likelihood bounds."""
