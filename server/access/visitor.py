"""Identify who is making the request, and their role."""

import hmac
import ipaddress
import socket
from dataclasses import dataclass

from flask import current_app, has_request_context, request, session

from server.access import sign_ins
from server.access.identity import Identity
from server.access.roles import Role
from server.settings import EDITORS, ISSUER, PASSWORD, VIEWER_PASSWORD, VIEWERS, names_in, setting

PASSWORDS = {Role.EDITOR: PASSWORD, Role.VIEWER: VIEWER_PASSWORD}


@dataclass(frozen=True)
class Visitor:
    role: Role
    names: frozenset[str] = frozenset()
    """The visitor's own names, and those of their groups."""


def is_configured() -> bool:
    """Tell whether any way to sign in is set up."""
    return any(map(setting, (ISSUER, *PASSWORDS.values())))


def is_local() -> bool:
    """Tell whether the server is bound to loopback. Waitress and gunicorn put the bound address in SERVER_NAME."""
    listener = request.environ.get("gunicorn.socket")
    is_on_a_port = listener is None or listener.family in (socket.AF_INET, socket.AF_INET6)
    return is_on_a_port and is_loopback(request.environ["SERVER_NAME"])


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


def visitor() -> Visitor:
    if not has_request_context():  # a background callback, and only an editor can start one
        return Visitor(Role.EDITOR)
    if not is_configured():
        return Visitor(Role.EDITOR if is_local() else Role.ANONYMOUS)
    if setting(ISSUER) and (who := signed_in_identity()):
        names = frozenset(who.names)
        if names & names_in(setting(EDITORS)):
            return Visitor(Role.EDITOR, names)
        may_view = not setting(VIEWERS) or names & names_in(setting(VIEWERS))
        return Visitor(Role.VIEWER if may_view else Role.ANONYMOUS, names)
    proof = session.get("proof", "")
    held = (
        role
        for role, name in PASSWORDS.items()
        if setting(name) and hmac.compare_digest(proof, password_digest(setting(name)))
    )
    return Visitor(next(held, Role.ANONYMOUS))


def signed_in_identity() -> Identity | None:
    """Return who the provider said that the visitor is, or None if they did not sign in through it."""
    if names := session.get("names"):  # the cookie of an earlier release
        return Identity(names[0], names[:1], names[1:], [])
    return sign_ins.find(session["sign_in"]) if "sign_in" in session else None


def is_editor() -> bool:
    return visitor().role == Role.EDITOR


def password_digest(password: str) -> str:
    """Return the HMAC that a session keeps in place of the password. A new password signs its users out."""
    return hmac.new(str(current_app.secret_key).encode(), password.encode(), "sha256").hexdigest()
