"""What takes the place of worker processes where the system cannot start any."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

Result = TypeVar("Result")


class OneProcessExecutor(Executor):
    """Runs each job at once, in this process."""

    def submit(
        self, job: Callable[..., Result], /, *arguments: Any, **options: Any
    ) -> Future[Result]:
        future: Future[Result] = Future()
        try:
            future.set_result(job(*arguments, **options))
        except Exception as error:
            future.set_exception(error)
        return future
