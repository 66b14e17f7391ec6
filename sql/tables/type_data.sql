CREATE TABLE wallet.enctypes (en_name text COLLATE "C" PRIMARY KEY);
CALL wallet.describe('wallet.enctypes', 'The Kerberos encryption types that a keytab may be limited to.',
    'en_name', 'The name that the KDC knows it by.');
CALL wallet.secure('wallet.enctypes', readers => 'true', writers => '(SELECT wallet.caller_is_admin())');

CREATE TABLE wallet.sync_targets (st_name text COLLATE "C" PRIMARY KEY);
CALL wallet.describe('wallet.sync_targets', 'The external services that a keytab may be marked for.',
    'st_name', 'The system''s name.');
CALL wallet.secure('wallet.sync_targets', readers => 'true', writers => '(SELECT wallet.caller_is_admin())');

CREATE TABLE wallet.keytab_enctypes (
    ke_name    text COLLATE "C" NOT NULL,
    ke_enctype text COLLATE "C" NOT NULL REFERENCES wallet.enctypes,
    ke_type    text COLLATE "C" NOT NULL DEFAULT 'keytab' CHECK (ke_type = 'keytab'),
    PRIMARY KEY (ke_name, ke_enctype),
    FOREIGN KEY (ke_name, ke_type) REFERENCES wallet.objects ON DELETE CASCADE
);
CALL wallet.describe('wallet.keytab_enctypes', 'The enctypes attribute: the only encryption types that a keytab''s new keys get.',
    'ke_name', 'The keytab''s name.',
    'ke_enctype', 'An encryption type.',
    'ke_type', 'Always keytab, to complete the foreign key.');
CALL wallet.secure('wallet.keytab_enctypes',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = ke_type AND ob_name = ke_name)',
    writers => 'true');

CREATE TABLE wallet.keytab_sync (
    ks_name   text COLLATE "C" NOT NULL,
    ks_target text COLLATE "C" NOT NULL REFERENCES wallet.sync_targets,
    ks_type   text COLLATE "C" NOT NULL DEFAULT 'keytab' CHECK (ks_type = 'keytab'),
    PRIMARY KEY (ks_name, ks_target),
    FOREIGN KEY (ks_name, ks_type) REFERENCES wallet.objects ON DELETE CASCADE
);
CALL wallet.describe('wallet.keytab_sync', 'The sync attribute: the external services that a keytab is marked for. The wallet only keeps the mark.',
    'ks_name', 'The keytab''s name.',
    'ks_target', 'An external service.',
    'ks_type', 'Always keytab, to complete the foreign key.');
CALL wallet.secure('wallet.keytab_sync',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = ks_type AND ob_name = ks_name)',
    writers => 'true');

-- A row may outlive its transaction, so like a journal this has no index.
CREATE TABLE wallet.pending_deletions (
    pd_type        text COLLATE "C" NOT NULL,
    pd_handle      text COLLATE "C" NOT NULL,
    pd_transaction bigint NOT NULL,
    pd_on          timestamptz NOT NULL,
    pd_error       text
);
CALL wallet.describe('wallet.pending_deletions', 'Principals and integrations that no object stands for any more, until they have been deleted.',
    'pd_type', 'The type of the object that was destroyed, or whose creation rolled back.',
    'pd_handle', 'The principal, or the integration key.',
    'pd_transaction', 'The transaction that queued it. Nothing is deleted before that has ended.',
    'pd_on', 'When it was queued or last tried.',
    'pd_error', 'Why the last try failed.');
-- Not dumped: a restored copy must delete nothing that the original may have made again.
CALL wallet.secure('wallet.pending_deletions', readers => '(SELECT wallet.caller_is_auditor())',
    writers => NULL, dumped => NULL);

CREATE TABLE wallet.duo (
    du_name text COLLATE "C" NOT NULL,
    du_type text COLLATE "C" NOT NULL,
    du_key  text COLLATE "C" NOT NULL,
    PRIMARY KEY (du_name, du_type),
    FOREIGN KEY (du_name, du_type) REFERENCES wallet.objects ON DELETE CASCADE
);
CREATE INDEX ON wallet.duo (du_key);
CALL wallet.describe('wallet.duo', 'The Duo integration behind each Duo object. Only the wallet writes it, since a row decides whose secret a get fetches.',
    'du_name', 'The object''s name.',
    'du_type', 'The object''s type.',
    'du_key', 'Duo''s integration key, which is not secret.');
CALL wallet.secure('wallet.duo',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = du_type AND ob_name = du_name)',
    writers => NULL);

CREATE TABLE wallet.role_verifiers (
    rv_object bigint PRIMARY KEY REFERENCES wallet.objects (ob_id) ON DELETE CASCADE,
    rv_digest bytea NOT NULL
);
ALTER TABLE wallet.role_verifiers ALTER rv_digest SET STATISTICS 0;
CALL wallet.describe('wallet.role_verifiers', 'How each pg-password knows its role from a later one of the same name. Superusers only.',
    'rv_object', 'The object''s permanent id.',
    'rv_digest', 'SHA-256 of the verifier that the role had when the wallet adopted it or last changed it.');
CALL wallet.secure('wallet.role_verifiers', readers => NULL, writers => NULL);
