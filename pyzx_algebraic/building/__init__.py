"""Generators and elementary gadgets, and the sketch that every diagram is first drawn in."""
