"""Rate limits. They are counted in the database, which every process shares and which is up when Redis is not."""

from django.db import models
from django.db.models import Case, F, Q, When
from django.utils import timezone


class Tally(models.Model):
    key = models.CharField(max_length=100, primary_key=True)
    period = models.BigIntegerField(default=0)  # which one, counted from 1970
    used = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.key

    @classmethod
    def spend(cls, key: str, limit: int, *, period_s: int) -> int:
        """Count one use and return 0, or return the seconds until there is room for one."""
        period, elapsed_s = divmod(int(timezone.now().timestamp()), period_s)
        with_room = cls.objects.filter(~Q(period=period) | Q(used__lt=limit), key=key)
        one_more = {"used": Case(When(period=period, then=F("used") + 1), default=1), "period": period}
        if with_room.update(**one_more):
            return 0
        cls.objects.get_or_create(key=key)
        return 0 if with_room.update(**one_more) else period_s - elapsed_s
