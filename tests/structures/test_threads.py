import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from framerel.threads import one_thread


def threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


def test_the_callers_threads_come_back_after_the_last_limit_even_on_an_error():
    with threadpool_limits(2, user_api="blas"):
        before = threads()
        with pytest.raises(ZeroDivisionError), one_thread():
            with one_thread():
                assert threads() <= {1}
            assert threads() <= {1}
            raise ZeroDivisionError
        assert threads() == before
