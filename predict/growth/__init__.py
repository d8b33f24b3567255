"""Reliability growth: failure data, trend, models, estimation and forecasts."""
