"""Loops and schedules that drive a bearing."""
