"""Sweeps: a job at each of many values of one or two keys, and what they show together."""
