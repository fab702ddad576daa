from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "planning"

    def ready(self) -> None:
        from dss.accounts.signals import owner_signed_up
        from planning.services.samples import welcome_owner

        owner_signed_up.connect(welcome_owner)
