"""The recipe of the gait networks, which run beside every model of activities."""
