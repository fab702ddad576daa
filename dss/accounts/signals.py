from django.dispatch import Signal

# Sent with `workspace`, `user` and `time_zone` once the owner has signed up, so that each area can add its sample.
owner_signed_up = Signal()
