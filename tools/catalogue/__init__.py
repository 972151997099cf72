"""Measures the suite against a catalogue of faulty implementations."""
