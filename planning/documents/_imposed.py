"""What a planner has decided in a plan, and every replanning keeps."""

from pydantic import Field

from dss.documents import Document, Name
from planning.documents._shop import Machine
from planning.documents._times import Moment

Key = tuple[str, str]  # an order's name and its operation's


class OperationName(Document):
    """An operation of an order."""

    order: Name
    operation: Name

    @property
    def key(self) -> Key:
        return self.order, self.operation


class Queue(Document):
    """These operations run on this machine, in this sequence."""

    centre: Name
    machine: Machine = 1
    operations: list[OperationName]


class Pin(OperationName):
    """This operation starts at this moment, on this machine."""

    centre: Name
    machine: Machine = 1
    start: Moment


class Freeze(Document):
    """Nothing starts before `until` but these operations, which stay as they are."""

    until: Moment
    operations: list[Pin]


class Imposed(Document):
    """A centre with a queue here is imposed: it is given no other work that could go elsewhere."""

    queues: list[Queue] = Field(default_factory=list)
    pins: list[Pin] = Field(default_factory=list)
    freeze: Freeze | None = None

    def __bool__(self) -> bool:
        return bool(self.queues or self.pins or self.freeze)

    @property
    def centres(self) -> list[str]:
        return list(dict.fromkeys(queue.centre for queue in self.queues))

    @property
    def frozen(self) -> list[Pin]:
        return self.freeze.operations if self.freeze else []

    def but(self, **changed: object) -> "Imposed":
        return self.model_copy(update=changed)
