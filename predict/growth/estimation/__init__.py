"""Estimating any growth model: criteria, searches, existence and bounds."""
