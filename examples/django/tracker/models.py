"""No model or query mentions access. The migration 0002_wallet leaves that to the database."""

from django.conf import settings
from django.db import models


class Tenant(models.Model):
    name = models.CharField(max_length=100)


class Project(models.Model):
    code = models.SlugField(primary_key=True, max_length=150)
    tenant = models.ForeignKey(Tenant, models.CASCADE)


class Membership(models.Model):
    class Role(models.TextChoices):
        VIEWER = "viewer"
        MANAGER = "manager"

    tenant = models.ForeignKey(Tenant, models.CASCADE)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tenant", "user"], name="one_role_each")]


class Task(models.Model):
    project = models.ForeignKey(Project, models.CASCADE)
    title = models.CharField(max_length=200)
    done = models.BooleanField(default=False)
