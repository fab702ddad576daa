from django.db import models

from dss.accounts.models import Workspace


class KeptAnswer(models.Model):
    """To a request that had an idempotency key."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    request = models.CharField(max_length=64, help_text="A digest.")
    status = models.PositiveSmallIntegerField(default=0)
    etag = models.CharField(max_length=100, blank=True)
    body = models.BinaryField(default=bytes)
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workspace", "key"], name="one_answer_a_key")]

    def __str__(self) -> str:
        return self.key
