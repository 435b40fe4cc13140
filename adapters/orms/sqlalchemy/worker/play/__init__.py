"""Plays the steps of a case on a Session."""
