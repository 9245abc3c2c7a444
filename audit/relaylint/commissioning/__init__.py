"""Tests of relays: the plan, the results, the interval and the verdict."""
