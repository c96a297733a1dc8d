"""Checks one file: reads it, runs the rules, and collects their findings."""
