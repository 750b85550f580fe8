"""Zip files, opened in memory and within one allowance for a whole delivery."""

import io
import lzma
import zipfile
import zlib
from dataclasses import dataclass

from foundations.domain.text import _
from foundations.importers.limits import MAX_ENTRIES, MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MEGABYTE
from foundations.importers.reading import UnreadableError

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_ENTRY_MARK = b"PK\x01\x02"
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@dataclass
class Allowance:
    """What may still be unpacked. Zips and workbooks inside a zip draw on the same one."""

    entries: int = MAX_ENTRIES
    size: int = MAX_UNPACKED_BYTES


def refuse_if_large(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableError.because(_("The file is larger than {limit} MB.", limit=MAX_FILE_BYTES // MEGABYTE))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(data: bytes) -> zipfile.ZipFile:
    if data.count(_ENTRY_MARK) > 10 * MAX_ENTRIES:  # listing a million entries takes seconds
        raise _too_many_entries()
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise UnreadableError.because(_("The zip or workbook is damaged or cut short.")) from None


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return "xl/workbook.xml" in archive.NameToInfo


def entries(archive: zipfile.ZipFile, allowance: Allowance) -> list[zipfile.ZipInfo]:
    """The files, charged to the allowance by their declared sizes, which `zipfile` never reads beyond."""
    files = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
    size = sum(entry.file_size for entry in files)
    if len(files) > allowance.entries:
        raise _too_many_entries()
    if size > allowance.size:
        raise UnreadableError.because(_("It unpacks to more than {limit} MB.", limit=MAX_UNPACKED_BYTES // MEGABYTE))
    allowance.size -= size
    allowance.entries -= 0 if is_workbook(archive) else len(files)
    return files


def entry_name(entry: zipfile.ZipInfo) -> str:
    """Japanese Windows writes names in CP932, and macOS in UTF-8, both without saying so."""
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:
        for encoding in ("utf-8", "cp932"):
            try:
                name = entry.orig_filename.encode("cp437").decode(encoding)
                break
            except UnicodeError:
                continue
    parts = name.replace("\x00", "").replace("\\", "/").split("/")
    return "/".join(part for part in parts if part not in ("", ".", ".."))


def refuse_if_unreadable(entry: zipfile.ZipInfo) -> None:
    if entry.flag_bits & _ENCRYPTED:
        raise UnreadableError.because(_("The file is locked with a password. Unpack it first."))
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others inflate without a bound
        raise UnreadableError.because(_("The file is packed by an unusual method. Unpack it first."))


def unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    refuse_if_large(entry.file_size)
    refuse_if_unreadable(entry)
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except _DAMAGE:
        raise UnreadableError.because(_("The file is damaged inside the zip.")) from None


def _too_many_entries() -> UnreadableError:
    return UnreadableError.because(_("It holds more than {limit} files.", limit=MAX_ENTRIES))
