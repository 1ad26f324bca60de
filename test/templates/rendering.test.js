import test from 'ava';
import { testRenderings } from './agreement.js';

const TEMPLATES = {
  'a whole WHERE': `select id from {{ ref('events') }} {% if p %} where amount > 5 {% endif %}`,
  'terms with no fixed one': `select id from events where 1 < 2 and (
    {% if p %} amount > 5 {% else %} amount < 5 or ok {% endif %}) {% if q %} and id > 3 {% endif %}`,
  'opposite blocks': `select id from events
    {% if not p %} where amount > 5 {% endif %} {% if p %} where usr = 'ann' {% endif %}`,
  'a loop of ANDs': `select id from events
    {% for c in columns %} {% if loop.first %} where {% else %} and {% endif %} {{ c }} > 2 {% endfor %}`,
  'a loop of ORs': `select id from events where id = 1 {% for n in numbers %} or id = {{ n }} {% endfor %}`,
  'ON and HAVING': `select e.usr, count(u.region) as n from events e left join users u
    on e.usr = u.usr {% if p %} and u.region = 'north' {% endif %}
    group by e.usr {% if q %} having count(*) > 2 {% endif %}`,
  'items around QUALIFY': `select {% if p %} amount / 4 as quarter, {% endif %} id
    {% if q %}, kind {% endif %} from events
    qualify row_number() over (partition by usr order by id desc) = 1`,
  'one alias in two branches': `select {% if p %} usr as k {% else %} kind as k {% endif %},
    count(*) as n from events group by k`,
  'branches of unequal width': `with c as (select id,
    {% if p %} usr as k, amount {% else %} kind as k {% endif %} from events) select id, k from c`,
  'a helper that one branch needs': `select id,
    {% if p %} lag(amount) ignore nulls over (order by id) as before, {% endif %} usr from events`,
  'a star over a conditional column': `with c as (select id, {% if p %} amount, {% endif %} usr
    from events) select * from c qualify rank() over (partition by usr order by id) = 1`,
  'a loop of named items': `select usr {% for c in columns %}, max({{ c }}) as top_{{ c }} {% endfor %}
    from events group by usr qualify rank() over (order by usr) <= 3`,
  'positions after a conditional item': `select usr, {% if p %} kind, {% endif %} count(*) as n
    from events group by 1 {% if p %}, 2 {% endif %}`,
  'GROUP BY ALL': `select usr, {% if p %} kind, {% endif %} count(*) as n from events group by all`,
  'a CTE and its join': `with e as (select id, usr from events)
    {% if p %}, u as (select usr, region from users) {% endif %}
    select e.id {% if p %}, u.region {% endif %} from e {% if p %} join u on e.usr = u.usr {% endif %}`,
  'a CTE that borrows its parentheses': `with e as (select id, usr from events
    {% if p %} ), u as (select usr from users where region = 'north' {% endif %} )
    select id from e {% if p %} where usr in (select usr from u) {% endif %}`,
  'one alias for two joins': `select e.id, x.usr from events e
    {% if p %} join users x on e.usr = x.usr {% else %} join raw_events x on e.id = x.id {% endif %}`,
  'a choice of tables': `select x.id from {% if p %} events {% else %} raw_events {% endif %} x`,
  'a choice of tables, each with its joins': `select x.id, u.usr {% if p %}
    from events x join users u on x.usr = u.usr where x.id > 2
    {% else %} from raw_events x left join users u on x.id = 1 {% endif %}`,
  'a subquery in the condition of each of two joins': `select e.id, u.region from events e
    {% if p %} left join users u on e.usr = u.usr and e.id not in (select id from events where id < 3)
    {% else %} left join users u on e.usr = u.usr and e.id in (select id from events where id < 5) {% endif %}`,
  'a loop of unions': `select 0 as n, id from events where id = 1
    {% for n in numbers %} union all select {{ n }}, id from events where id < {{ n }} {% endfor %}`,
  'unions that are all in a loop': `{% for n in [1, 2, 3] %}
    select id from events where id <= {{ n }} {% if not loop.last %} union all {% endif %} {% endfor %}`,
  'unions of which any may be the first': `{% for n in numbers %} select {{ n }} as n union all {% endfor %}
    {% for n in [7, 8] %} select {{ n }} as n {% if not loop.last %} union all {% endif %} {% endfor %}`,
  'CASE arms': `select id, case when id = 1 then 'it\\'s 1'
    {% for n in numbers %} when id = {{ n }} then 'it\\'s {{ n }}' {% endfor %} end as said from events`,
  'VALUES rows': `select a from (values (0) {% for n in numbers %}, ({{ n }}) {% endfor %}) as v (a)`,
  'keys of a window': `select id, sum(amount) over (partition by usr {% if p %}, kind {% endif %}
    order by {% if q %} amount desc, {% endif %} id) as total from events`,
  'a tumbling window': `select window.start as opened, {% if p %} usr, {% endif %} count(*) as n from events
    {% if q %} where amount > 0 {% endif %} group by window(ts, '1 hour') {% if p %}, usr {% endif %}`,
  'a filtered session': `select usr, session_window.start as opened, count(*) as n from events
    {% if p %} where amount > 0 {% endif %} group by usr, session_window(ts, '15 minutes')`,
  'a set between CTEs': `with a as (select id from events), {% set least = 3 %}
    b as (select id from a where id > {{ least }}) select id from b`,
  'a semi join': `select id from events e {% if p %} left semi join users u on e.usr = u.usr {% endif %}`,
  'a value from a conditional join': `select id, region_or_kind from (select id,
    {% if p %} u.region {% else %} e.kind {% endif %} as region_or_kind from events e
    {% if p %} join users u on e.usr = u.usr {% endif %} qualify rank() over (order by id) < 5)`,
  'a choice of queries': `with c as ({% if p %} select id, usr from events
    {% else %} select region as id from users {% endif %}) select id from c`,
  'constants after IN': `select id from events where kind in ('buy' {% if p %}, 'cart' {% endif %})`,
  'offsets from a loop': `select id {% for n in numbers %}, lag(amount, {{ n }}) over (order by id) as back_{{ n }},
    sum(amount) over (order by id rows {{ n }} preceding) as sum_{{ n }} {% endfor %} from events`,
  'a LIMIT': `select id from events order by id {% if p %} limit 3 {% endif %}`,
  'tags that trim space': `select id from events 
    where (id > 1) {%- if q %} and id < 5 {% endif -%} order by id`,
  'items that bring their commas': `select id {{ more() }}, usr from events`,
  'clauses that a macro writes': `select usr, count(*) as n from events {{ by_user() }} having count(*) > 2`,
  'an alias that a macro gives': `with e as (select id, usr from events)
    select usr, {{ 'id * 2 as twice' }} from e order by twice desc limit 3`,
  'a list after IN': `select id from events where id in {{ '(1, 2)' }} and ({{ 'id = 1 or id = 3' }})`,
  'a window that a placeholder writes': `select id, sum(amount) over ({{ 'partition by usr order by id' }}) as total,
    count(*) over (partition by kind {{ more() }} order by id) as n from events`,
};

const SETTINGS = [
  { p: false, q: false, columns: [], numbers: [], more: () => '' },
  { p: true, q: false, columns: ['amount'], numbers: [2], more: () => ', amount' },
  { p: false, q: true, columns: ['amount', 'id'], numbers: [2, 4, 5], more: () => '' },
  { p: true, q: true, columns: ['id', 'amount'], numbers: [3, 4], more: () => ', ok, d' },
].map((values) => ({ ...values, by_user: () => 'group by usr' }));

testRenderings(test, TEMPLATES, SETTINGS);
