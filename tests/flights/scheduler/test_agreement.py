import pytest

from tests.flights.scheduler.agreement import agreeing


@pytest.mark.slow
def test_the_search_and_the_yardstick_agree_with_their_referees_under_every_rule():
    counts = agreeing(range(200_000, 200_400))
    # The 3 objectives, the 16 other features of a case, and 2 statuses.
    assert len(counts) == 21
    assert min(counts.values()) > 20
