"""What the page may ask. It holds the spec's text and the stack, and sends them with each question."""

import secrets
from collections.abc import Callable
from typing import Literal, TypeVar

from pydantic import BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from designer.core.objectives import OBJECTIVES
from designer.core.problem import Problem
from designer.job import Job
from designer.output.charts import plotly_script
from designer.output.colours import SUBSTRATE_COLOUR
from designer.output.exports import exported
from designer.output.pages import render
from designer.output.report.page import report_page
from designer.spec.form import edited, form_of
from designer.spec.reader import SpecText
from designer.storage.document import Json
from designer.storage.recipe import saved_designs
from designer.workbench.editor import Editor, TypedLayer, typed_layers
from designer.workbench.folder import DATA_SUFFIXES, MOST_SPEC_BYTES, MOST_UPLOAD_BYTES, ConflictError, Folder
from designer.workbench.runs import BusyError, Kind, Runs
from materials.errors import InputError
from materials.processes import PROCESSES

_POLICY = (
    "default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; img-src data: blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_SUFFIXES = {"recipe": ".json", "sheet": ".html"}


class TooLargeError(InputError):
    """A request is over its limit."""


_STATUS: dict[type, int] = {ConflictError: 409, TooLargeError: 413, BusyError: 429}


class Opening(BaseModel):
    name: str | None = None


class Draft(BaseModel):
    """A spec as it stands on the page, and the stack in the editor. Without `layers`, one is made up to start from."""

    name: str
    text: str = Field(max_length=MOST_SPEC_BYTES)
    layers: list[TypedLayer] | None = None


class Editing(Draft):
    changes: dict[str, str] = {}


class Saving(Draft):
    version: str


class Downloading(Draft):
    kind: Literal["recipe", "sheet", "report"]


class Starting(Draft):
    kind: Kind
    objectives: str = "life,cost"
    vary: list[str] = []
    points: int | None = None


class Asking(BaseModel):
    id: str
    cancel: bool = False


Question = TypeVar("Question", bound=BaseModel)


class Workbench:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.runs = folder, Runs(folder.told)
        self._latest: Editor | None = None

    def app(self) -> Starlette:
        routes = [
            Route("/", self._page),
            Route("/upload", self._upload, methods=["POST"]),
            self._route("/open", Opening, self.open),
            self._route("/answer", Editing, self.answer),
            self._route("/save", Saving, self.save),
            self._route("/download", Downloading, self.download),
            self._route("/start", Starting, self.start),
            self._route("/job", Asking, self.job),
        ]
        return Starlette(routes=routes, exception_handlers={InputError: self._refusal})

    def _route(self, path: str, form: type[Question], answer: Callable[[Question], Json | Response]) -> Route:
        async def endpoint(request: Request) -> Response:
            try:
                question = form.model_validate_json(await _body(request, 4 * MOST_SPEC_BYTES))
            except ValidationError as errors:
                first = errors.errors()[0]
                raise InputError(first["msg"], place=".".join(map(str, first["loc"]))) from None
            found = await run_in_threadpool(answer, question)
            return found if isinstance(found, Response) else JSONResponse(found)

        return Route(path, endpoint, methods=["POST"])

    async def _refusal(self, request: Request, error: Exception) -> Response:
        """The page asks for status 200 with a refusal, as browsers log any other as a fault."""
        status = 200 if "x-page" in request.headers else _STATUS.get(type(error), 400)
        return JSONResponse({"refused": self.folder.told(error)}, status)

    def _page(self, request: Request) -> Response:
        nonce = secrets.token_urlsafe(16)
        values = {"objectives": OBJECTIVES, "suffixes": DATA_SUFFIXES, "substrate_colour": SUBSTRATE_COLOUR}
        limits = {"upload": MOST_UPLOAD_BYTES}
        page = render("workbench/page.html", nonce=nonce, plotly=plotly_script(), limits=limits, **values)
        return HTMLResponse(page, headers={"Content-Security-Policy": _POLICY.format(nonce=nonce)})

    async def _upload(self, request: Request) -> Response:
        self.folder.check_upload(name := request.query_params.get("name", ""))
        await run_in_threadpool(self.folder.add, name, await _body(request, MOST_UPLOAD_BYTES))
        return JSONResponse({"name": name, **self._listing()})

    def _listing(self) -> Json:
        return {"specs": self.folder.names((".toml",)), "files": self.folder.names(DATA_SUFFIXES)}

    def open(self, question: Opening) -> Json:
        return self.folder.open(question.name)._asdict() | self._listing() | {"processes": list(PROCESSES)}

    def save(self, question: Saving) -> Json:
        return self.folder.save(question.name, question.text, question.version)._asdict() | self._listing()

    def _editor(self, problem: Problem) -> Editor:
        if (editor := self._latest) is None or editor.problem != problem:
            self._latest = editor = Editor(problem)
        return editor

    def answer(self, question: Editing) -> Json:
        """As much as can be said: the text with its changes, the form, and either the figures or an error."""
        found: Json = {"text": question.text, "form": None, "setting": None, "answer": None, "error": None}
        layers, spec = question.layers, self.folder.spec(question.name, question.text)
        try:
            if question.changes:
                spec = self.folder.spec(question.name, edited(question.text, question.changes))
                found["text"] = spec.text
            found["form"] = form_of(spec.table, (layer.material for layer in layers or ()))
            editor = self._editor(spec.problem())
            if layers is None:
                found["layers"] = typed_layers(editor.first_stack())
                layers = [TypedLayer(**layer) for layer in found["layers"]]
                found["form"] = form_of(spec.table, (layer.material for layer in layers))
            found["setting"] = editor.setting() | {"offers": editor.offers(layers)}
            stack = editor.stack_of(layers)
            found["answer"] = editor.answer(stack, question.name, self.runs.found(editor.problem, stack))
        except InputError as error:
            found["error"] = self._error(error, spec)
        return found

    def _error(self, error: InputError, spec: SpecText) -> Json:
        """`key` is the field that it belongs beside; `file` is another file that it lies in."""
        in_spec = error.file in (None, str(spec.path))
        key = (error.place or "").removeprefix("line ").partition(", ")[2] or error.place
        cause = self.folder.told(InputError(error.cause) if in_spec else error)
        file = None if in_spec else self.folder.told(InputError(error.file or ""))
        return {"key": key if in_spec else None, "file": file, "cause": cause, "text": self.folder.told(error)}

    def download(self, question: Downloading) -> Response:
        spec = self.folder.spec(question.name, question.text)
        problem = spec.problem()
        stack = self._editor(problem).stack_of(question.layers or ())
        found = self.runs.found(problem, stack)
        is_lead = found and found[0].recommendation and found[0].recommendation.entry.id == found[1].id
        if not found or (question.kind == "report" and not is_lead):
            result = Job("evaluate", spec.path, problem=problem, stacks=[str(stack)]).run().result
            found = result, result.entries[0]
        if question.kind == "report":
            content: str | bytes = report_page(found[0], saved_designs(found[0].entries))[0]
        else:
            content = exported(*found, _SUFFIXES[question.kind])
        return Response(content, media_type="application/octet-stream", headers={"Content-Disposition": "attachment"})

    def start(self, question: Starting) -> Json:
        spec = self.folder.spec(question.name, question.text)
        if question.kind != "sweep":
            return {"id": self.runs.search(question.kind, spec, question.objectives)}
        stack = None if question.layers is None else self._editor(spec.problem()).stack_of(question.layers)
        return {"id": self.runs.sweep(spec, question.vary, question.points, stack)}

    def job(self, question: Asking) -> Json:
        if (run := self.runs.get(question.id)) is None:
            raise InputError("That job is no longer kept; run it again.")
        if question.cancel:
            run.cancel.set()
        return run.as_json()


async def _body(request: Request, most: int) -> bytes:
    declared, body = request.headers.get("content-length", ""), bytearray()
    too_large = TooLargeError(f"That is over the limit of {most // 10**6} MB.")
    if declared.isdecimal() and int(declared) > most:
        raise too_large
    async for chunk in request.stream():
        body += chunk
        if len(body) > most:
            raise too_large
    return bytes(body)
