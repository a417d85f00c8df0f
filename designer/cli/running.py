"""Running a job in the terminal: its progress, and then its result."""

from designer.cli import STARTED
from designer.cli.options import print_json
from designer.cli.progress import showing_progress
from designer.core.errors import NoStackError
from designer.job import Job
from designer.output.terminal.notice_view import print_notices
from designer.output.terminal.printing import console, print_written, warn
from designer.storage.document import result_document


def run_job(job: Job, *, as_json: bool, verbose: bool) -> None:
    """The time limit counts from the program's start. The result is saved first, so a closed pipe cannot lose it."""
    with showing_progress() as progress:
        result, written, unsaved = job.run(lambda status: progress(status.text), started=STARTED)
    if as_json:
        print_json(result_document(result))
    else:
        from designer.output.terminal.result_view import result_view

        console().print(result_view(result, rank=job.rank, saved=job.out, verbose=verbose))
    print_notices(result, verbose=verbose or as_json)
    if unsaved:
        raise unsaved
    if written:
        warn(written.warnings)
        print_written((path.name for path in written.paths), job.out)
    if result.searched and not result.recommendation and any(objective.is_a_life for objective in result.objectives):
        raise NoStackError("no stack that was found has any life; the warnings above say why.")
