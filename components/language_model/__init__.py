"""Offer the optional language model. Nothing here is drawn unless one is set up."""
