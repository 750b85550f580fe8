"""Safe by default; `docs/operations.md` lists the environment variables."""

from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

from foundations.config import environment

DATA_DIR = environment.data_dir()
ASSETS_DIR = environment.assets_dir()

DEBUG = environment.switch("FOUNDATIONS_DEBUG")
SECRET_KEY = environment.text("FOUNDATIONS_SECRET_KEY") or environment.stored_secret(DATA_DIR)
ALLOWED_HOSTS = [*environment.names("FOUNDATIONS_ALLOWED_HOSTS"), "localhost", "127.0.0.1", "[::1]"]
PUBLIC_URL = environment.text("FOUNDATIONS_PUBLIC_URL").rstrip("/")
SERVER_THREADS = 8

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
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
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
DATA_UPLOAD_MAX_NUMBER_FIELDS = 30_000  # each cell of a table is a field

API_REQUESTS_A_MINUTE = int(environment.text("FOUNDATIONS_API_REQUESTS_A_MINUTE", "3000"))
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
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
_PLOTLY_DIR = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent / "package_data"
STATICFILES_DIRS = [ASSETS_DIR / "static", ("plotly", _PLOTLY_DIR)]
WHITENOISE_USE_FINDERS = True  # no collectstatic step

REDIS_URL = environment.text("REDIS_URL")
# Where jobs run: on Celery "workers", in a "thread" of the server, or "inline" as the request commits.
JOB_RUNNER = "workers" if REDIS_URL else "thread"
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
