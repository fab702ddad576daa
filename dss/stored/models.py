from django.db import models

from dss.documents import MAX_NAME_LENGTH
from dss.history.models import Deletable
from dss.json_field import DocumentField


class StoredDocument(Deletable):
    """A subclass adds a `workspace`, and copies of what its list shows."""

    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, help_text="A copy, for lists.")
    document = DocumentField()
    version = models.PositiveIntegerField(default=1, help_text="Goes up with every change.")
    created = models.DateTimeField(auto_now_add=True)
    changed = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name or f"{str(self._meta.verbose_name).capitalize()} {self.pk}"
