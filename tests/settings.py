"""The product's settings, in a data folder of their own. `DATABASE_URL` runs the suite on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

_data_dir = tempfile.mkdtemp(prefix="foundations-tests-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
os.environ["FOUNDATIONS_DATA_DIR"] = _data_dir
os.environ.pop("REDIS_URL", None)
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop in the tests' thread

from foundations.config.settings import *  # noqa: E402, F403
from foundations.config.settings import DATA_DIR, DATABASES  # noqa: E402

# SQLite in a file, as in use: a database in memory locks differently.
_is_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3") if _is_sqlite else f"test_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
JOB_RUNNER = "inline"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # saves listing every static file for each test client
