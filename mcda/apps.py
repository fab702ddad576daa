from django.apps import AppConfig


class McdaConfig(AppConfig):
    name = "mcda"

    def ready(self) -> None:
        from dss.accounts.signals import owner_signed_up
        from mcda.services.studies import welcome_owner

        owner_signed_up.connect(welcome_owner)
