"""Ask an OpenAI-compatible service for a JSON object.

No message here repeats the service's own words or an exception's, because either may hold the key.
"""

import json
import queue
import re
import threading
import time
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

import requests
from pydantic import BaseModel, Field

from pipeline.core.errors import UserError
from server.settings import LLM_KEY, LLM_MODEL, LLM_URL, setting

TIMEOUT_SECONDS = 20  # in all; hosting platforms cut a request off at 30
MOST_TOKENS = 900
MOST_BYTES = 2**20
_CHAT = "/chat/completions"
_ADDRESS = re.compile(r"https?://([\w.~%:+-]*@)?([a-z\d_.-]+|\[[\da-f:.]+\])(:\d+)?([/?]\S*)?", re.IGNORECASE)
_BAD_REQUEST = (400, 422)
_REFUSALS = {
    401: f"refused the key. Check {LLM_KEY}.",
    403: f"refused access. Check {LLM_KEY} and {LLM_MODEL}.",
    404: f"knows no such address or model. Check {LLM_URL} and {LLM_MODEL}.",
    429: "has reached its rate limit or its quota. Try again later.",
}

Reply = TypeVar("Reply", bound=BaseModel)


class Nonsense(UserError):
    """The service works, but this answer cannot be used."""

    def __init__(self, reason: str = "was not in the form that was asked for") -> None:
        super().__init__(f"The model's answer {reason}.")


@dataclass(frozen=True)
class Service:
    model: str
    host: str
    """It is the only part of the address that is shown, as the rest may hold a secret."""
    url: str = field(repr=False)
    key: str = field(repr=False)

    def ask(self, instructions: str, material: str, form: type[Reply]) -> Reply:
        """Return the model's answer as a `form`, or raise UserError with the reason, within TIMEOUT_SECONDS."""
        outcomes: queue.SimpleQueue[bytes | UserError] = queue.SimpleQueue()
        messages = [{"role": "system", "content": instructions}, {"role": "user", "content": material}]

        def call() -> None:
            try:
                outcomes.put(self._complete(messages, form.model_json_schema()))
            except UserError as problem:
                outcomes.put(problem)

        # A socket's time-out covers neither the look-up of a name nor an answer that trickles in.
        threading.Thread(target=call, daemon=True).start()
        try:
            outcome = outcomes.get(timeout=TIMEOUT_SECONDS)
        except queue.Empty:
            outcome = self._too_slow()
        if isinstance(outcome, UserError):
            raise outcome
        return self._parse(outcome, form)

    def _complete(self, messages: list[dict[str, str]], schema: dict[str, Any]) -> bytes:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        bare = {"model": self.model, "messages": messages}
        form = {"type": "json_schema", "json_schema": {"name": "answer", "schema": schema}}
        options = {"response_format": form, "temperature": 0, "max_tokens": MOST_TOKENS}
        status, body = self._post(bare | options, deadline)
        if status in _BAD_REQUEST and time.monotonic() < deadline:  # each of those options is refused by some service
            status, body = self._post(bare, deadline)
        if status != 200:
            raise UserError(f"{self.host} {_REFUSALS.get(status, f'answered with HTTP status {status}.')}")
        return body

    def _post(self, request: dict[str, Any], deadline: float) -> tuple[int, bytes]:
        body = b""
        try:
            # A redirect would take the text to a place that the page has not named.
            with requests.post(
                self.url,
                json=request,
                auth=self._authorize if self.key else None,
                timeout=TIMEOUT_SECONDS,
                allow_redirects=False,
                stream=True,
            ) as response:
                for chunk in response.iter_content(1024):
                    body += chunk
                    if len(body) > MOST_BYTES:
                        raise Nonsense("was far too long")
                    if time.monotonic() > deadline:
                        raise self._too_slow()
                return response.status_code, body
        except requests.Timeout:
            raise self._too_slow() from None
        except requests.exceptions.SSLError:
            raise UserError(f"No secure connection could be made to {self.host}. Check its certificate.") from None
        except (OSError, ValueError):
            raise UserError(f"{self.host} could not be reached. Check {LLM_URL}.") from None

    def _authorize(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {self.key}"
        return request

    def _too_slow(self) -> UserError:
        return UserError(f"{self.host} did not answer within {TIMEOUT_SECONDS:g} seconds.")

    def _parse(self, body: bytes, form: type[Reply]) -> Reply:
        """Read the JSON object in a completion. Models may think aloud before it, or put it in a code fence."""
        try:
            text = json.loads(body)["choices"][0]["message"]["content"].rpartition("</think>")[2]
            reply = form.model_validate(json.JSONDecoder(strict=False).raw_decode(text, text.index("{"))[0])
            said = reply.model_dump_json()
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise Nonsense from None
        # A local server takes a placeholder such as "none" for a key, and that may be an ordinary word.
        if len(self.key) > len("placeholder") and self.key in said:
            raise Nonsense("repeated the key")
        return reply


def text_up_to(longest: int) -> Any:
    """Declare a form's text, so that a service stops a model that rambles. What it cuts off is then too long to use."""
    return Field(json_schema_extra={"maxLength": longest + 10})


def is_on() -> bool:
    return bool(setting(LLM_URL).strip())


def configured() -> Service:
    """Return the service that the settings name, or say which of them is wrong."""
    address, model, key = (setting(name).strip() for name in (LLM_URL, LLM_MODEL, LLM_KEY))
    if not address or not model:
        raise UserError(f"To use a language model, set both {LLM_URL} and {LLM_MODEL}.")
    if not re.fullmatch(r"[!-~]*", key):
        raise UserError(f"{LLM_KEY} has a space or a character that a key cannot have.")
    if not _ADDRESS.fullmatch(address):
        raise UserError(f"{LLM_URL} must be an address such as https://example.org/v1.")
    try:
        parts = urlsplit(address)
    except ValueError:
        raise UserError(f"{LLM_URL} has no IPv6 address between its brackets.") from None
    url = parts._replace(path=parts.path.rstrip("/").removesuffix(_CHAT) + _CHAT).geturl()
    return Service(model, parts.netloc.rpartition("@")[2], url, key)
