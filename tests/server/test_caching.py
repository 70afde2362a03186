import threading
from concurrent.futures import ThreadPoolExecutor

from server.queries.caching import computed_once


def test_threads_that_ask_together_share_one_answer():
    asked, together = [], threading.Barrier(4)

    @computed_once(2)
    def slow(question):
        asked.append(question)
        return sum(number % question for number in range(1_000_000))  # long enough for the threads to take turns

    def ask(question):
        together.wait()
        return slow(question)

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(ask, [2, 2, 2, 1]))
    assert (answers, sorted(asked)) == ([500_000, 500_000, 500_000, 0], [1, 2])
