CREATE TABLE wallet.protections (
    pt_table           regclass NOT NULL,
    pt_number          integer NOT NULL,
    pt_by              text NOT NULL,
    pt_column          text,
    pt_write_column    text,
    pt_type            text,
    pt_read_privilege  text,
    pt_write_privilege text,
    pt_inherit         boolean,
    pt_writable        boolean,
    pt_prefix          text,
    PRIMARY KEY (pt_table, pt_number),
    CHECK (CASE pt_by
        WHEN 'acl' THEN num_nulls(pt_column, pt_write_column) = 0
        WHEN 'scope' THEN num_nulls(pt_type, pt_read_privilege, pt_inherit) = 0 AND (pt_type = 'global') = (pt_column IS NULL)
        WHEN 'user' THEN num_nulls(pt_column, pt_writable, pt_prefix) = 0
        WHEN 'parent' THEN pt_column IS NOT NULL
        ELSE false END)
);
CALL wallet.describe('wallet.protections', 'The protections of each protected table and partition, from which its policies are written.',
    'pt_table', 'The table or partition.',
    'pt_number', 'The order in which its ways were added.',
    'pt_by', 'acl, scope, user or parent.',
    'pt_column', 'The column with the readers'' ACL, the scope''s key, the username or the foreign key.',
    'pt_write_column', 'By ACL: the column with the writers'' ACL.',
    'pt_type', 'By scope: the type of the scopes.',
    'pt_read_privilege', 'By scope: the privilege that shows a row.',
    'pt_write_privilege', 'By scope: the privilege that changes a row, if any does.',
    'pt_inherit', 'By scope: whether a privilege that is held above the scope counts.',
    'pt_writable', 'By user: whether people may change their own rows.',
    'pt_prefix', 'By user: what goes before the column''s text to make a principal.');
CALL wallet.secure('wallet.protections', writers => NULL, readers => '(SELECT wallet.caller_is_auditor())
    OR EXISTS (SELECT FROM pg_class c WHERE c.oid = pt_table AND pg_has_role(relowner, ''USAGE''))');
