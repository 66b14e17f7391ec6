CREATE TABLE wallet.objects (
    ob_type         text COLLATE "C" NOT NULL REFERENCES wallet.types,
    ob_name         text COLLATE "C" NOT NULL CHECK (ob_name <> ''),
    ob_owner        integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_get      integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_store    integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_show     integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_destroy  integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_acl_flags    integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ob_expires      timestamptz,
    ob_created_by   text COLLATE "C" NOT NULL,
    ob_created_from text COLLATE "C" NOT NULL,
    ob_created_on   timestamptz NOT NULL,
    ob_stored_by    text COLLATE "C",
    ob_stored_from  text COLLATE "C",
    ob_stored_on    timestamptz,
    ob_comment      text COLLATE "C",
    ob_id           bigint NOT NULL UNIQUE,
    ob_version      integer NOT NULL DEFAULT 0 CHECK (ob_version >= 0),
    PRIMARY KEY (ob_name, ob_type)
);
CREATE INDEX ON wallet.objects (ob_owner) WHERE ob_owner IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_get) WHERE ob_acl_get IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_store) WHERE ob_acl_store IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_show) WHERE ob_acl_show IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_destroy) WHERE ob_acl_destroy IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_acl_flags) WHERE ob_acl_flags IS NOT NULL;
CREATE INDEX ON wallet.objects (ob_expires) WHERE ob_expires IS NOT NULL;
CALL wallet.describe('wallet.objects', 'The objects, without their secrets. A caller sees those that they may show.',
    'ob_type', 'The object''s type.',
    'ob_name', 'Its name, unique within the type.',
    'ob_owner', 'The ACL that decides get, store and show where they have no ACL of their own.',
    'ob_acl_get', 'The ACL that alone decides get and update.',
    'ob_acl_store', 'The ACL that alone decides store and setting attributes.',
    'ob_acl_show', 'The ACL that alone decides reading metadata and history.',
    'ob_acl_destroy', 'The ACL that may destroy the object.',
    'ob_acl_flags', 'The ACL that may set and clear flags.',
    'ob_expires', 'When the object stops being served, or NULL for never.',
    'ob_created_by', 'Who created it.',
    'ob_created_from', 'From which host.',
    'ob_created_on', 'When.',
    'ob_stored_by', 'Who last stored data.',
    'ob_stored_from', 'From which host.',
    'ob_stored_on', 'When.',
    'ob_comment', 'What the object is for.',
    'ob_id', 'Permanent id, assigned by the wallet. It survives a rename and is never used twice.',
    'ob_version', 'The current version of its data, or 0 if it has none.');
CALL wallet.secure('wallet.objects',
    readers => wallet.shown('ob_id', 'bigint', 'object'),
    writers => '(SELECT wallet.caller_is_admin())');

CREATE TABLE wallet.flags (
    fl_type text COLLATE "C" NOT NULL,
    fl_name text COLLATE "C" NOT NULL,
    fl_flag text COLLATE "C" NOT NULL CHECK (fl_flag IN ('locked', 'unchanging')),
    PRIMARY KEY (fl_type, fl_name, fl_flag),
    FOREIGN KEY (fl_name, fl_type) REFERENCES wallet.objects ON UPDATE CASCADE ON DELETE CASCADE
);
CALL wallet.describe('wallet.flags', 'The flags that are set on each object.',
    'fl_type', 'The object''s type.',
    'fl_name', 'The object''s name.',
    'fl_flag', 'locked stops get and every change but flags. unchanging keeps a get from making new keys.');
CALL wallet.secure('wallet.flags',
    readers => 'EXISTS (SELECT FROM wallet.objects WHERE ob_type = fl_type AND ob_name = fl_name)',
    writers => 'true');
