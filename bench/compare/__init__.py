"""Measuring libwdsparql beside other engines."""
