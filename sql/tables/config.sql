CREATE TABLE wallet.types (
    ty_name           text COLLATE "C" PRIMARY KEY CHECK (ty_name ~ '^[a-z0-9-]{1,32}$'),
    ty_class          text NOT NULL DEFAULT 'registered' CHECK (ty_class IN ('built-in', 'registered', 'duo')),
    ty_function       text,
    ty_function_owner text,
    CHECK ((ty_function IS NULL) = (ty_function_owner IS NULL))
);
INSERT INTO wallet.types (ty_name, ty_class)
    SELECT unnest('{file,password,pg-password,keytab,duo,duo-pam,duo-ldap,duo-radius,duo-rdp}'::text[]), 'built-in';
CALL wallet.describe('wallet.types', 'The types of object. A superuser adds one with wallet_type_register.',
    'ty_name', 'The type''s name.',
    'ty_class', 'built-in, registered, or duo for a further type of Duo integration.',
    'ty_function', 'Signature of the function that generates data, or NULL if data is only stored.',
    'ty_function_owner', 'The role that owned the function when it was registered.');
CALL wallet.secure('wallet.types', readers => 'true', writers => 'superuser',
    signal => 'config_signal', dumped => $$WHERE ty_class <> 'built-in'$$);

CREATE TABLE wallet.acl_schemes (
    as_name           text COLLATE "C" PRIMARY KEY CHECK (as_name ~ '^[a-z0-9-]{1,32}$'),
    as_class          text NOT NULL DEFAULT 'registered' CHECK (as_class IN ('built-in', 'registered')),
    as_function       text,
    as_function_owner text,
    CHECK ((as_function IS NULL) = (as_function_owner IS NULL))
);
INSERT INTO wallet.acl_schemes (as_name, as_class)
    SELECT unnest('{krb5,krb5-regex,nested,pg-role,ldap-attr,ldap-attr-root,ldap-group,
                    netdb,netdb-root,external,pts,group,role,rule}'::text[]), 'built-in';
CALL wallet.describe('wallet.acl_schemes', 'The schemes of ACL entry. A superuser adds one with wallet_scheme_register.',
    'as_name', 'The scheme''s name.',
    'as_class', 'built-in or registered.',
    'as_function', 'Signature of a registered scheme''s verifier.',
    'as_function_owner', 'The role that owned the verifier when it was registered.');
CALL wallet.secure('wallet.acl_schemes', readers => 'true', writers => 'superuser',
    signal => 'config_signal', dumped => $$WHERE as_class <> 'built-in'$$);

CREATE TABLE wallet.policies (
    po_name  text COLLATE "C" PRIMARY KEY,
    po_value text COLLATE "C" NOT NULL
);
CALL wallet.describe('wallet.policies', 'Site-wide choices. A superuser changes one with wallet_policy_set.',
    'po_name', 'The policy''s name.',
    'po_value', 'Its value.');
CALL wallet.secure('wallet.policies', readers => 'true', writers => 'superuser',
    signal => 'config_signal');

CREATE TABLE wallet.hooks (
    ho_name           text COLLATE "C" PRIMARY KEY,
    ho_function       text NOT NULL,
    ho_function_owner text NOT NULL
);
CALL wallet.describe('wallet.hooks', 'The site''s own functions. A superuser sets one with wallet_hook_set.',
    'ho_name', 'The hook''s name.',
    'ho_function', 'The function''s qualified signature.',
    'ho_function_owner', 'The role that owned the function when it was set, and as which it runs.');
CALL wallet.secure('wallet.hooks', readers => '(SELECT wallet.caller_is_auditor())',
    writers => 'superuser', signal => 'config_signal');
