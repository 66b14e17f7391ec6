CREATE TABLE wallet.auth_methods (
    am_name               text COLLATE "C" PRIMARY KEY CHECK (am_name ~ '^[a-z0-9-]{1,32}$'),
    am_enabled            boolean NOT NULL DEFAULT true,
    am_function           text,
    am_function_owner     text,
    am_supplemental       text,
    am_supplemental_owner text
);
CALL wallet.describe('wallet.auth_methods', 'The ways to prove who a session''s user is. A superuser adds one with wallet_auth_register.',
    'am_name', 'The method''s name.',
    'am_enabled', 'While it is off, the sessions that used it are refused too.',
    'am_function', 'Signature of the function that checks a credential, or NULL if the method is built in.',
    'am_function_owner', 'The role that owned that function when it was registered.',
    'am_supplemental', 'Signature of the function that makes a challenge.',
    'am_supplemental_owner', 'The role that owned that function when it was registered.');
CALL wallet.secure('wallet.auth_methods', readers => 'true', writers => 'superuser', signal => 'config_signal');

-- Its rows are changed in place, outside any transaction, so the first four keep their size.
CREATE UNLOGGED TABLE wallet.sessions (
    se_expires      timestamptz NOT NULL,
    se_nonce        bigint NOT NULL,
    se_verified     boolean NOT NULL,
    se_spent        bytea NOT NULL,
    se_id           text COLLATE "C" NOT NULL,
    se_token        text NOT NULL,
    se_username     text NOT NULL,
    se_user         integer,
    se_password_on  timestamptz,
    se_method       text NOT NULL,
    se_supplemental text,
    se_login_type   text NOT NULL,
    se_login_key    text,
    se_session_type text NOT NULL,
    se_session_key  text,
    -- Not a primary key, so that REINDEX CONCURRENTLY and pg_repack pass the table over.
    EXCLUDE (se_id WITH =)
);
-- A row must be whole in its page: a part moved out to TOAST would go with a rollback.
DO $$
DECLARE
    name name;
BEGIN
    FOR name IN SELECT attname FROM pg_attribute WHERE attrelid = 'wallet.sessions'::regclass AND atttypid = 'text'::regtype
    LOOP
        EXECUTE format('ALTER TABLE wallet.sessions ALTER %I SET STORAGE PLAIN', name);
    END LOOP;
END
$$;
ALTER TABLE wallet.sessions ALTER se_spent SET STORAGE PLAIN, ALTER se_id SET STATISTICS 0,
    ALTER se_token SET STATISTICS 0, ALTER se_supplemental SET STATISTICS 0;
CALL wallet.describe('wallet.sessions', 'Sessions of applications'' users. Superusers only. A crash or a failover ends them all.',
    'se_expires', 'When it ends, unless it is used before.',
    'se_nonce', 'The highest nonce spent.',
    'se_verified', 'Whether a credential has verified.',
    'se_spent', 'A bit for each of the latest nonces.',
    'se_id', 'Random id.',
    'se_token', 'The key of its proofs.',
    'se_username', 'The name that was given, known or not.',
    'se_user', 'The user who had that name at the time.',
    'se_password_on', 'When their password had last been set. The session ends if either of these changes.',
    'se_method', 'The authentication method.',
    'se_supplemental', 'The method''s challenge.',
    'se_login_type', 'The type of the scope in which the user logs in.',
    'se_login_key', 'Its key.',
    'se_session_type', 'The type of the scope that limits which assignments count.',
    'se_session_key', 'Its key.');
CALL wallet.secure('wallet.sessions', readers => NULL, writers => NULL, dumped => NULL);
