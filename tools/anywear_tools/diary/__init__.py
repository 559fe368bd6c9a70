"""Whole days made of real recordings, and the long runs that hold the diary to its promises."""
