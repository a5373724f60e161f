import pytest

from pso.support.progress import Pace


def test_the_time_left_forgets_a_quick_start():
    pace = Pace()
    assert pace.time_left(0, 60, 0.05) is None
    pace.time_left(30, 60, 0.1)
    for slow in range(1, 6):  # two seconds each
        left = pace.time_left(30 + slow, 60, 0.1 + 2 * slow)
    assert left == pytest.approx(25 * 2)
