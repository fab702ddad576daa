from django.apps import AppConfig


class QueueingConfig(AppConfig):
    name = "queueing"

    def ready(self) -> None:
        from dss.accounts.signals import owner_signed_up
        from queueing.services.queues import welcome_owner

        owner_signed_up.connect(welcome_owner)
