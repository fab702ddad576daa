from django.db import models

from dss.documents import MAX_NAME_LENGTH
from planning.models.capacity import Centre
from planning.models.shops import MOMENT_LENGTH, Entry


class Step(models.Model):
    """One operation of a route."""

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    position = models.PositiveSmallIntegerField()
    family = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    wait_after = models.PositiveIntegerField(null=True)
    after = models.JSONField(null=True, help_text="Names in the same route; null for the operation before.")
    other_keys = models.JSONField(null=True, help_text="Those of its document that have no column.")

    class Meta:
        abstract = True
        ordering = ["position"]

    def __str__(self) -> str:
        return self.name


class Product(Entry):
    earlier = models.JSONField(null=True, help_text="Its earlier routes, by which an order's is known to be unedited.")


class ProductOperation(Step):
    product = models.ForeignKey(Product, models.CASCADE, related_name="operations")


class ProductRate(models.Model):
    operation = models.ForeignKey(ProductOperation, models.CASCADE, related_name="rates")
    centre = models.ForeignKey(Centre, models.RESTRICT, related_name="rates")
    setup = models.PositiveIntegerField(null=True)
    per_hour = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"{self.operation} at {self.centre}"


class Order(Entry):
    customer = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    product = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, help_text="Need not name a template.")
    quantity = models.PositiveIntegerField(null=True)
    priority = models.PositiveSmallIntegerField(null=True)
    weight = models.FloatField(null=True)
    release = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    due = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    hold = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    hold_until = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    searched_details = models.TextField(blank=True, help_text="A copy of its own and its operations', for searching.")


class Operation(Step):
    order = models.ForeignKey(Order, models.CASCADE, related_name="operations")


class OperationTime(models.Model):
    """A centre that can do an operation, and how long it takes there."""

    operation = models.ForeignKey(Operation, models.CASCADE, related_name="times")
    centre = models.ForeignKey(Centre, models.RESTRICT, related_name="times")
    minutes = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.operation} at {self.centre}"


class Progress(models.Model):
    """It names its operation, since the rows of a route are made anew when the route changes."""

    order = models.ForeignKey(Order, models.CASCADE, related_name="progress")
    operation = models.CharField(max_length=MAX_NAME_LENGTH)
    centre = models.ForeignKey(Centre, models.RESTRICT, related_name="progress")
    machine = models.PositiveSmallIntegerField(null=True)
    started = models.CharField(max_length=MOMENT_LENGTH)
    ended = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    percent = models.PositiveSmallIntegerField(null=True)
    reported = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    paused = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    resumed = models.CharField(max_length=MOMENT_LENGTH, blank=True)
    note = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)

    def __str__(self) -> str:
        return f"{self.operation} of {self.order}"
