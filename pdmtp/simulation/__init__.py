"""Error rates and power by simulation."""

from pdmtp.simulation import scenarios
from pdmtp.simulation.running import simulate

__all__ = ["scenarios", "simulate"]
