"""Cataloguing knowledge: numbers, qualifiers, punctuation, profiles and cover keys."""
