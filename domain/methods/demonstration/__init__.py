"""Demonstration tests: a plan fixed beforehand, what a test has shown, and Wald's verdict."""

from domain.methods.demonstration.model import MODEL as MODEL
