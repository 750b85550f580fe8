"""Makes this release's backup fixture, of a small invented site: `python -m tests.operations.make_backup`.

Run it once for each release, and never for one that is out: every later release must restore the file as it is.
"""

import os
import sys
import tempfile
from pathlib import Path

from foundations import __version__
from foundations.config import start_django

BACKUPS = Path(__file__).parent / "backups"


def fill_site():
    from django.core.files.uploadedfile import SimpleUploadedFile

    from calculations import comments, review
    from calculations.report.issuing import report_pdf
    from foundations import editing
    from foundations.boring_import import import_borings, read_uploads
    from foundations.models import ApiToken
    from foundations.people import invitations
    from tests import boring_files, records
    from tests.sites import run_whole_site

    engineer = records.make_user("engineer")
    project = editing.create_project(engineer, {"name": "倉庫 “Warehouse”", "description": "Two\nlines, 'quoted' 100%"})
    checker = records.make_user("checker", project)
    ApiToken.issue(checker, "reader", read_only=True)
    invitations.invite(project, engineer, {"email": "viewer@example.org", "role": "viewer"}, "http://localhost")
    upload = SimpleUploadedFile("柱状図.xml", boring_files.boring_xml().encode("cp932"))
    import_borings(project, engineer, read_uploads([upload]))
    boring, pile_type = records.make_boring(project, engineer, name="East"), records.make_pile_type(project, engineer)
    piles = [
        records.make_pile(pile_type, boring, engineer, f"P-{n}", head_load_kn=900.1, x_m=n / 3, y_m=0)
        for n in (1, 2, 3)
    ]
    editing.delete(piles.pop(), engineer)
    run_whole_site(project, engineer, {"load-transfer": {}})
    first, second = (review.submit(project, engineer, [each.pk]) for each in project.calculations.all())
    comments.reply(comments.add(second, checker, "Which load case is this?"), engineer, "Long-term.")
    review.approve(first, checker)
    first.refresh_from_db()
    report_pdf(first, "en")


def main(path):
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(FOUNDATIONS_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="", FOUNDATIONS_EMAIL_URL="")
        start_django()
        from foundations.operations.backup.saving import save
        from foundations.operations.database import upgrade

        upgrade()
        fill_site()
        print(f"Saved {save(path).row_count} rows in {path}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else BACKUPS / f"{__version__}.zip")
