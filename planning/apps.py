from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "planning"

    def ready(self) -> None:
        from dss.accounts.signals import owner_signed_up
        from mcda.services.editing import alternatives_renamed
        from planning.services.compromises import follow_renaming
        from planning.services.samples import welcome_owner

        owner_signed_up.connect(welcome_owner)
        alternatives_renamed.connect(follow_renaming)
