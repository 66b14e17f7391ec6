CREATE TABLE wallet.namespaces (
    ns_prefix   text COLLATE "C" PRIMARY KEY CHECK (ns_prefix LIKE '_%:'),
    ns_managers integer REFERENCES wallet.acls ON DELETE RESTRICT
);
CALL wallet.describe('wallet.namespaces', 'Prefixes of principals and groups that an application manages. None of those principals has any say over the wallet.',
    'ns_prefix', 'The prefix, which ends in a colon and cannot change.',
    'ns_managers', 'The ACL whose members manage the users and groups with that prefix.');
CALL wallet.secure('wallet.namespaces',
    readers => '(SELECT wallet.caller_is_auditor()) OR ns_prefix = ANY ((SELECT wallet.managed_prefixes())::text[])',
    writers => '(SELECT wallet.caller_is_admin())', signal => 'config_signal');
