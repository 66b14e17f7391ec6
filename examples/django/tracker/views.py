from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from . import wallet
from .models import Project, Task, Tenant


def require(privilege: str, scope_type: str, key: str | int) -> None:
    if not wallet.select("SELECT wallet_has_privilege(%s, %s, %s)", privilege, scope_type, key):
        raise PermissionDenied


@require_GET
def list_tasks(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"tasks": [task.title for task in Task.objects.order_by("title")]})


@require_POST
def add_task(request: HttpRequest, code: str) -> HttpResponse:
    project = get_object_or_404(Project, code=code)
    # The database would refuse too. Asking first makes that a 403.
    require("write", "project", code)
    task = project.task_set.create(title=request.POST["title"])
    return JsonResponse({"id": task.pk}, status=201)


@require_http_methods(["DELETE"])
def delete_tenant(request: HttpRequest, tenant_id: int) -> HttpResponse:
    tenant = get_object_or_404(Tenant, pk=tenant_id)
    require("write", "tenant", tenant_id)
    # Django deletes the memberships first, and with them the caller's right to delete the rest.
    wallet.select("SELECT wallet_act_as(%s)", wallet.STAFF)
    tenant.delete()
    return HttpResponse(status=204)
