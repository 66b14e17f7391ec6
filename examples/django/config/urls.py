from django.contrib.auth.views import LoginView
from django.urls import path

from tracker import views

urlpatterns = [
    path("accounts/login/", LoginView.as_view()),
    path("tasks/", views.list_tasks),
    path("projects/<slug:code>/tasks/", views.add_task),
    path("tenants/<int:tenant_id>/", views.delete_tenant),
]
