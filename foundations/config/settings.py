"""Safe by default; `docs/operations.md` lists the environment variables."""

from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

from django.http.request import split_domain_port

from foundations.config import environment

DATA_DIR = environment.data_dir()
ASSETS_DIR = environment.assets_dir()

DEBUG = environment.switch("FOUNDATIONS_DEBUG")
SECRET_KEY = environment.text("FOUNDATIONS_SECRET_KEY") or environment.stored_secret(DATA_DIR)

_PUBLIC = environment.public_address()
PUBLIC_URL = f"{_PUBLIC.scheme}://{_PUBLIC.netloc.lower()}" if _PUBLIC.netloc else ""  # for links that leave the site
ALLOWED_HOSTS = [*environment.names("FOUNDATIONS_ALLOWED_HOSTS"), "localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += [split_domain_port(_PUBLIC.netloc)[0]] if PUBLIC_URL else []
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
SERVER_THREADS = environment.whole_number("FOUNDATIONS_THREADS", 8)

_BEHIND_TLS = _PUBLIC.scheme == "https"
# Whose X-Forwarded-For and X-Forwarded-Proto the server believes. It drops anyone else's.
TRUSTED_PROXY = environment.text("FOUNDATIONS_TRUSTED_PROXY", "127.0.0.1" if _BEHIND_TLS else "")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = _BEHIND_TLS
SECURE_SSL_HOST = _PUBLIC.netloc or None
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_HSTS_SECONDS = 180 * 24 * 3600 if _BEHIND_TLS else 0
SECURE_HSTS_PRELOAD = _BEHIND_TLS  # commits to nothing: the preload list asks for a lifetime of a year
CSRF_FAILURE_VIEW = "foundations.views.faults.csrf_failure"

# With no EMAIL_HOST, the site sends no mail.
_MAIL_SCHEME, EMAIL_HOST, EMAIL_PORT, EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = environment.mail_server()
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
EMAIL_USE_TLS, EMAIL_USE_SSL = _MAIL_SCHEME == "smtp+tls", _MAIL_SCHEME == "smtps"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text("FOUNDATIONS_EMAIL_FROM", f"foundations@{_PUBLIC.hostname or 'localhost'}")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "foundations.operations.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {
        "handlers": ["stderr"],
        "level": environment.choice("FOUNDATIONS_LOG_LEVEL", "WARNING", ("DEBUG", "INFO", "ERROR")),
    },
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # refused requests have a line of their own
        "waitress.queue": {"level": "ERROR"},  # or else a line for every request that waits for a thread
    },
}

INSTALLED_APPS = [
    "foundations",
    "calculations",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "foundations.operations.logs.RequestLogMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "foundations.api.slashes.AppendSlashMiddleware",
    "foundations.operations.sizes.SizeLimitMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "foundations.middleware.PreferencesMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "foundations.config.urls"
WSGI_APPLICATION = "foundations.config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "foundations.templatetags.pages"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "foundations.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_VERBOSE = False
AXES_LOCKOUT_CALLABLE = "foundations.views.passwords.locked_out"
PASSWORD_RESET_TIMEOUT = 24 * 60 * 60

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # Plotly styles what it draws
        "img-src": ["'self'", "data:", "blob:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
MAX_UPLOAD_BYTES = environment.whole_number("FOUNDATIONS_MAX_UPLOAD_MB", 201) * 1024 * 1024  # 200 of files, and a form
DATA_UPLOAD_MAX_NUMBER_FIELDS = 30_000  # each cell of a table is a field

API_REQUESTS_A_MINUTE = environment.whole_number("FOUNDATIONS_API_REQUESTS_A_MINUTE", 3000)
API_SLOW_CASE_LIMIT_S = 50  # below the minute after which proxies give up
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["foundations.api.gate.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["foundations.api.gate.TokenAllows"],
    "DEFAULT_THROTTLE_CLASSES": ["foundations.api.gate.RequestsAMinute"],
    "DEFAULT_PARSER_CLASSES": ["foundations.api.wire.BoundedJsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "foundations.api.wire.JsonUnlessAFile",
    "DEFAULT_PAGINATION_CLASS": "foundations.api.wire.Pages",
    "DEFAULT_FILTER_BACKENDS": ["foundations.api.filters.CheckedFilters"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "foundations.api.operations.Operation",
    "EXCEPTION_HANDLER": "foundations.api.errors.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Foundations",
    "DESCRIPTION": "Pile foundation design and review. Every key that holds a quantity ends in its unit.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "POSTPROCESSING_HOOKS": ["foundations.api.operations.add_refusals", "foundations.api.typed.fill_in_types"],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ja", "日本語")]
LOCALE_PATHS = [environment.PACKAGES_DIR / "foundations" / "locale"]  # one catalogue, so one word for each term
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
_PLOTLY_DIR = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent / "package_data"
STATICFILES_DIRS = [ASSETS_DIR / "static", ("plotly", _PLOTLY_DIR)]
WHITENOISE_USE_FINDERS = True  # no collectstatic step

REDIS_URL = environment.text("REDIS_URL")
environment.address("REDIS_URL", ("redis", "rediss"))
# Where jobs run: on Celery "workers", in a "thread" of the server, or "inline" as the request commits.
JOB_RUNNER = "workers" if REDIS_URL else "thread"
CALCULATION_LIMIT_S = environment.whole_number("FOUNDATIONS_CALCULATION_LIMIT_S", 600)
JOB_STALE_S = environment.whole_number("FOUNDATIONS_JOB_STALE_S", 20)  # without a heartbeat, before it waits again
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 5, "socket_timeout": 10, "socket_keepalive": True}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # a worker waits for Redis however long it takes
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
