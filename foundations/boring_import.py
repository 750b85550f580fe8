"""Storing the borings that were read from files, for pages and API alike.

reading = read_uploads(request.FILES.getlist("files"), mappings)
borings = import_borings(project, user, reading)
"""

import hashlib
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from foundations import editing
from foundations.access import Right, require
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.text import _
from foundations.importers import Mappings, Notice, ReadBoring, Reading, read_files
from foundations.importers.archive import refuse_if_large
from foundations.importers.limits import MAX_UNPACKED_BYTES, MEGABYTE
from foundations.models import Boring, Project, SourceFile, User

_UNSTORABLE = re.compile("[\x00-\x1f\ud800-\udfff]")


@dataclass(frozen=True)
class Choice:
    """A hole to store under `name`. With `replaces_version`, it replaces the log of the boring that has that name."""

    name: str
    replaces_version: int | None = None


def read_uploads(uploads: Sequence["UploadedFile[Any]"], mappings: Mappings | None = None) -> Reading:
    """Stores nothing. A file that is too large is refused unread."""
    files, refusals, room = [], [], MAX_UNPACKED_BYTES
    for upload in uploads:
        name, size = upload.name or "", upload.size or 0
        try:
            refuse_if_large(size)
            if size > room:
                message = _("The files come to more than {limit} MB.", limit=MAX_UNPACKED_BYTES // MEGABYTE)
                raise InputError.at("", message)
        except InputError as error:
            refusals.append(Notice(name, None, error.problems[0].message))
        else:
            files.append((name, upload.read()))
            room -= size
    reading = read_files(files, mappings)
    return replace(reading, refusals=(*refusals, *reading.refusals))


def holes_of(reading: Reading) -> dict[str, ReadBoring]:
    """Each hole by a key that stays the same when more files are read or more questions answered."""
    seen: Counter[tuple[str, str]] = Counter()
    holes = {}
    for read in reading.borings:
        identity = (read.file_name, read.boring.name)
        seen[identity] += 1
        holes[hashlib.sha256(ascii((identity, seen[identity])).encode()).hexdigest()[:16]] = read
    return holes


def free_name(name: str, taken: Collection[str]) -> str:
    found, number = name, 1
    while found in taken:
        number += 1
        found = f"{name[:190]} ({number})"
    return found


@transaction.atomic
def import_borings(
    project: Project, actor: User, reading: Reading, choices: Mapping[str, Choice] | None = None
) -> list[Boring]:
    """Store all the chosen holes or none. Without `choices`, every hole is stored under a name that is still free.

    `choices` and the paths of the problems (`holes.KEY`) use the keys of `holes_of`.
    """
    require(actor, project, Right.EDIT)
    project.lock()
    holes = holes_of(reading)
    if choices is None:
        choices = _all_holes(project, reading, holes)
    _check_choices(choices, holes)
    sources: dict[tuple[str, int], SourceFile] = {}
    borings, problems = [], []
    for key, choice in choices.items():
        read = holes[key]
        file = (read.file_name, id(read.file_bytes))
        if file not in sources:
            sources[file] = _keep_file(project, read)
        try:
            borings.append(_store(project, actor, read, choice, sources[file]))
        except InputError as error:
            problems += [Problem(f"holes.{key}", problem.message) for problem in error.problems]
    refuse_if_any(problems)
    SourceFile.discard_unused(project.pk)
    return borings


def _all_holes(project: Project, reading: Reading, holes: Mapping[str, ReadBoring]) -> dict[str, Choice]:
    refuse_if_any(Problem(f"mappings.{question.key}", question.text) for question in reading.questions)
    if not holes:
        refuse_if_any(Problem("files", refusal.text) for refusal in reading.refusals)
        raise InputError.at("files", _("The files hold no boring."))
    taken, choices = set(project.borings.values_list("name", flat=True)), {}
    for key, read in holes.items():
        choices[key] = Choice(free_name(read.boring.name, taken))
        taken.add(choices[key].name)
    return choices


def _check_choices(choices: Mapping[str, Choice], holes: Mapping[str, ReadBoring]) -> None:
    if not choices:
        raise InputError.at("holes", _("Choose at least one hole."))
    if any(key not in holes for key in choices):
        raise InputError.at("holes", _("The files have changed since they were read. Choose the holes again."))
    names = Counter(choice.name for choice in choices.values())
    refuse_if_any(
        Problem(f"holes.{key}", _("Two of the chosen holes are named “{name}”.", name=choice.name))
        for key, choice in choices.items()
        if choice.name and names[choice.name] > 1
    )


def _keep_file(project: Project, read: ReadBoring) -> SourceFile:
    name, sha256 = _UNSTORABLE.sub(" ", read.file_name), hashlib.sha256(read.file_bytes).hexdigest()
    same = {"project": project, "name": name, "sha256": sha256}
    kept: SourceFile | None = SourceFile.objects.filter(**same).defer("content").first()
    return kept or SourceFile.objects.create(content=read.file_bytes, **same)


def _store(project: Project, actor: User, read: ReadBoring, choice: Choice, source: SourceFile) -> Boring:
    boring = Boring(project=project)
    if choice.replaces_version is not None:
        boring = project.borings.filter(name=_UNSTORABLE.sub(" ", choice.name)).first() or boring
    boring.log = read.boring.to_json() | {"name": choice.name}
    boring.source_file = source
    boring.import_warnings = [warning.placed.to_data() for warning in read.warnings]
    editing.save(boring, actor, version=choice.replaces_version)
    return boring
