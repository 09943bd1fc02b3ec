import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Let tables that are drawn, or made to be extreme, be doubtful: with zeros, say."""
    for item in items:
        drawn = getattr(getattr(item, "obj", None), "is_hypothesis_test", False)
        if drawn or item.get_closest_marker("doubtful"):
            item.add_marker(pytest.mark.filterwarnings("ignore::pdmtp.DoubtfulInputWarning"))
