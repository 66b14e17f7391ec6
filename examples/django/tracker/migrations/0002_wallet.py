"""Adopts the wallet. The later migrations are as they would be without it."""

from django.db import migrations

ADOPT = """
SELECT wallet_scope_type_create('tenant'), wallet_scope_type_create('project');
SELECT wallet_privilege_create('read'), wallet_privilege_create('write');
SELECT wallet_role_create('viewer'), wallet_role_add_privilege('viewer', 'read');
SELECT wallet_role_create('manager'), wallet_role_add_role('manager', 'viewer');
SELECT wallet_role_add_privilege('manager', 'write');

SELECT wallet_user_create('user:' || id) FROM auth_user;
-- The owner is among the staff, so that loaddata, dumpdata and the shell reach every tenant.
SELECT wallet_user_create(name), wallet_role_assign(name, 'manager')
FROM unnest(ARRAY['staff', wallet_whoami()]) name;

SELECT wallet_link_scopes('tracker_tenant', 'tenant', 'id');
SELECT wallet_link_scopes('tracker_project', 'project', 'code', 'tenant', 'tenant_id');
SELECT wallet_link_roles('tracker_membership', 'user_id', '{viewer,manager}', 'tenant', 'tenant_id',
                         role_column => 'role', prefix => 'user:');

SELECT wallet_protect_by_scope('tracker_tenant', 'tenant', 'id', 'read', 'write');
SELECT wallet_protect_by_scope('tracker_project', 'project', 'code', 'read', 'write');
SELECT wallet_protect_by_scope('tracker_membership', 'tenant', 'tenant_id', 'read', 'write');
SELECT wallet_protect_by_scope('tracker_task', 'project', 'project_id', 'read', 'write');
"""


class Migration(migrations.Migration):
    dependencies = [("tracker", "0001_initial")]
    operations = [migrations.RunSQL(ADOPT)]
