# Follows the guide's recipe for SQLAlchemy. All its sessions share one connection.

from uuid import uuid4

from sqlalchemy import create_engine, select
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column


class Base(DeclarativeBase):
    pass


class Note(Base):
    __tablename__ = "note"
    id: Mapped[int] = mapped_column(primary_key=True)
    tenant: Mapped[int]
    body: Mapped[str]


engine = create_engine("postgresql+psycopg://", pool_size=1, max_overflow=0)
bodies = select(Note.body).order_by(Note.id)

for tenant in (1, 2):
    principal = f"user:{tenant}"
    with Session(engine, info={"principal": principal}) as session:
        session.add(Note(tenant=tenant, body=f"by {principal}"))
        session.commit()
        print(principal, session.scalars(bodies).all())

with Session(engine) as session:
    print("nobody", session.scalars(bodies).all())

# psycopg binds an int as the narrowest type that holds it.
with Session(engine, info={"principal": "user:1"}) as session:
    ask = "SELECT pg_typeof(%(key)s)::text, wallet_has_privilege('use', 'tenant', %(key)s)"
    for key in (1, 2**20, 2**40, uuid4()):
        print(*session.connection().exec_driver_sql(ask, {"key": key}).one())
