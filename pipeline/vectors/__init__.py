"""Represent texts and pictures as vectors, and find each one's nearest neighbours."""
