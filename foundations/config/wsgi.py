"""For a WSGI server other than `foundations serve`."""

from django.core.wsgi import get_wsgi_application

from foundations.config import use_settings

use_settings()
application = get_wsgi_application()

from calculations.jobs import doorbell  # noqa: E402

doorbell.start_thread()
