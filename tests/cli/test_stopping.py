import signal
import sys

import pytest

from cli.stopping import unwinding_on_signals
from tests.batches import batch_under_way

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")


def test_a_terminated_batch_leaves_no_store_and_no_worker(tmp_path):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    with batch_under_way(tmp_path, 40, TMPDIR=str(temporary), LAGSCOPE_WORKERS="1") as batch:
        assert list(temporary.glob("lagscope-batch-*/lagscope.sqlite"))
        batch.terminate()
        _, errors = batch.communicate(timeout=60)  # A worker would hold these pipes open.
    assert (batch.returncode, errors) == (128 + signal.SIGTERM, b"")
    assert list(temporary.iterdir()) == []


@pytest.fixture
def hang_ups():
    before = signal.getsignal(signal.SIGHUP)
    yield lambda handler: signal.signal(signal.SIGHUP, handler)
    signal.signal(signal.SIGHUP, before)


def test_a_hang_up_unwinds_and_a_second_does_not_cut_the_cleaning_short(hang_ups):
    hang_ups(signal.SIG_DFL)
    cleaned = False
    with pytest.raises(SystemExit, match="129"), unwinding_on_signals():
        try:
            signal.raise_signal(signal.SIGHUP)
        finally:
            signal.raise_signal(signal.SIGHUP)
            cleaned = True
    assert cleaned
    assert signal.getsignal(signal.SIGHUP) == signal.SIG_DFL


def test_under_nohup_a_hang_up_is_still_ignored(hang_ups):
    hang_ups(signal.SIG_IGN)
    with unwinding_on_signals():
        assert signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
