from django.db import models

from dss.documents import MAX_NAME_LENGTH
from planning.models.shops import MOMENT_LENGTH, Entry


class Calendar(Entry):
    pass


class Shift(models.Model):
    calendar = models.ForeignKey(Calendar, models.CASCADE, related_name="shifts")
    days = models.JSONField()
    begins = models.CharField(max_length=5)
    ends = models.CharField(max_length=5)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.begins}–{self.ends}"


class Holiday(models.Model):
    calendar = models.ForeignKey(Calendar, models.CASCADE, related_name="holidays")
    day = models.DateField()

    def __str__(self) -> str:
        return self.day.isoformat()


class Centre(Entry):
    sector = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    calendar = models.ForeignKey(Calendar, models.RESTRICT, null=True, related_name="centres")
    machines = models.PositiveSmallIntegerField(null=True)


class Span(models.Model):
    begins = models.CharField(max_length=MOMENT_LENGTH)
    ends = models.CharField(max_length=MOMENT_LENGTH)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.begins} to {self.ends}"


class Downtime(Span):
    centre = models.ForeignKey(Centre, models.CASCADE, related_name="downtime")
    machine = models.PositiveSmallIntegerField(null=True)


class Overtime(Span):
    centre = models.ForeignKey(Centre, models.CASCADE, related_name="overtime")


class Changeover(models.Model):
    centre = models.ForeignKey(Centre, models.CASCADE, related_name="changeovers")
    from_family = models.CharField(max_length=MAX_NAME_LENGTH)
    to_family = models.CharField(max_length=MAX_NAME_LENGTH)
    minutes = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.from_family} to {self.to_family}"
