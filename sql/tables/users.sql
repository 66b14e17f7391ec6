CREATE TABLE wallet.users (
    us_id         integer PRIMARY KEY,
    us_name       text COLLATE "C" NOT NULL UNIQUE,
    us_db_role    text COLLATE "C" UNIQUE,
    us_attributes jsonb NOT NULL DEFAULT '{}' CHECK (jsonb_typeof(us_attributes) = 'object'),
    us_disabled   boolean NOT NULL DEFAULT false
);
CREATE INDEX ON wallet.users USING gin (us_attributes jsonb_path_ops);
CREATE INDEX users_disabled ON wallet.users (us_name) WHERE us_disabled;
CREATE SEQUENCE wallet.user_ids AS integer OWNED BY wallet.users.us_id;
COMMENT ON SEQUENCE wallet.user_ids IS 'Ids of users.';
CALL wallet.describe('wallet.users', 'Principals that have groups, rules, roles or a password. A caller sees their own row.',
    'us_id', 'Permanent id, assigned by the wallet.',
    'us_name', 'The username, which is the principal.',
    'us_db_role', 'The database role whose logins are this user. It is kept by name.',
    'us_attributes', 'The application''s own fields.',
    'us_disabled', 'A disabled user keeps their grants, and nothing grants to them.');
CALL wallet.secure('wallet.users',
    readers => '(SELECT wallet.caller_is_auditor()) OR us_name = (SELECT wallet.caller_itself())
                OR us_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[])',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.passwords (
    pw_user   integer PRIMARY KEY REFERENCES wallet.users ON DELETE CASCADE,
    pw_hash   text,
    pw_set_on timestamptz NOT NULL
);
ALTER TABLE wallet.passwords ALTER pw_hash SET STATISTICS 0;
CALL wallet.describe('wallet.passwords', 'Hashes of users'' passwords. Superusers only.',
    'pw_user', 'The user.',
    'pw_hash', 'An Argon2id hash, or another system''s until the next login. NULL once it is cleared.',
    'pw_set_on', 'When it was set or cleared.');
CALL wallet.secure('wallet.passwords', readers => NULL, writers => NULL, signal => 'user_signal');

CREATE TABLE wallet.groups (
    gr_id         integer PRIMARY KEY,
    gr_name       text COLLATE "C" NOT NULL UNIQUE,
    gr_attributes jsonb NOT NULL DEFAULT '{}' CHECK (jsonb_typeof(gr_attributes) = 'object'),
    gr_linked     boolean NOT NULL DEFAULT false,
    gr_link       integer
);
CREATE INDEX ON wallet.groups USING gin (gr_attributes jsonb_path_ops);
CREATE SEQUENCE wallet.group_ids AS integer OWNED BY wallet.groups.gr_id;
COMMENT ON SEQUENCE wallet.group_ids IS 'Ids of groups.';
CALL wallet.describe('wallet.groups', 'Groups of users.',
    'gr_id', 'Permanent id, assigned by the wallet.',
    'gr_name', 'The group''s name.',
    'gr_attributes', 'The application''s own fields.',
    'gr_linked', 'Whether a link made it. Such a group is deleted once nothing refers to it.',
    'gr_link', 'The link whose table may add members. It is kept after the link ends, so that no other table takes the group over.');
CALL wallet.secure('wallet.groups',
    readers => '(SELECT wallet.caller_is_auditor()) OR gr_name ^@ ANY ((SELECT wallet.managed_prefixes())::text[])',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.group_members (
    gm_group integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    gm_user  integer NOT NULL REFERENCES wallet.users ON DELETE CASCADE,
    PRIMARY KEY (gm_group, gm_user)
);
CREATE INDEX ON wallet.group_members (gm_user);
CALL wallet.describe('wallet.group_members', 'Who is in each group.',
    'gm_group', 'The group.',
    'gm_user', 'A member.');
CALL wallet.secure('wallet.group_members',
    readers => '(SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gm_group)',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.group_groups (
    gg_group  integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    gg_member integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    PRIMARY KEY (gg_group, gg_member)
);
CREATE INDEX ON wallet.group_groups (gg_member);
CALL wallet.describe('wallet.group_groups', 'The groups that are nested in each group. Circles are allowed.',
    'gg_group', 'The outer group.',
    'gg_member', 'A group whose members are in the outer one too.');
CALL wallet.secure('wallet.group_groups',
    readers => '(SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = gg_group)',
    writers => '(SELECT wallet.caller_is_admin() OR cardinality(wallet.managed_prefixes()) > 0)', signal => 'user_signal');

CREATE TABLE wallet.rules (
    ru_target    text COLLATE "C" NOT NULL,
    ru_privilege text COLLATE "C" NOT NULL,
    ru_user      integer REFERENCES wallet.users ON DELETE CASCADE,
    ru_group     integer REFERENCES wallet.groups ON DELETE CASCADE,
    ru_allows    boolean NOT NULL,
    UNIQUE NULLS NOT DISTINCT (ru_target, ru_privilege, ru_user, ru_group),
    CHECK (ru_user IS NULL OR ru_group IS NULL)
);
-- It has no primary key, and a publication of all tables would otherwise block revocations.
ALTER TABLE wallet.rules REPLICA IDENTITY FULL;
CREATE INDEX ON wallet.rules (ru_user) WHERE ru_user IS NOT NULL;
CREATE INDEX ON wallet.rules (ru_group) WHERE ru_group IS NOT NULL;
CALL wallet.describe('wallet.rules', 'Allow and deny rules, for a user, for a group, or with neither as the default.',
    'ru_target', 'What the rule is about, in the application''s own terms.',
    'ru_privilege', 'What may be done to it, in the application''s own terms.',
    'ru_user', 'The user that it is for.',
    'ru_group', 'The group that it is for.',
    'ru_allows', 'True to allow, false to deny.');
CALL wallet.secure_for_admins('wallet.rules', 'user_signal');
