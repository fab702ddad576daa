from django.apps import AppConfig


class ToursConfig(AppConfig):
    name = "tours"

    def ready(self) -> None:
        from dss.accounts.signals import owner_signed_up
        from tours.services.tours import welcome_owner

        owner_signed_up.connect(welcome_owner)
