"""The headings that say which role a column plays. Every reader takes its roles from here.

A pattern is matched against a whole heading without its case, spaces and punctuation. The
headings of two ends come in pairs, and are in ends.py.
"""

from __future__ import annotations

from dataclasses import replace

from .roles import Role

_ID = "(?:id|no|nr|num|number|name|code|key|hash)?"

# The two ends: of an edge, of a trip, and of a link that is a site or a step of a route.

SOURCE = Role("source", aliases=("from",))
TARGET = Role("target", aliases=("to",))
ORIGIN = Role("origin", aliases=("from",))
DESTINATION = Role("destination", aliases=("to",))
FROM = Role("from")
TO = Role("to")
KEY = Role("key", ("k|key|parallel",))
LINK_ID = Role("link_id", ("linkid|edgeid", "id"))

# Amounts.

_AMOUNT = "trips|flows?|volumes?|demand|vol|(?:trip|veh|vehicle)count|fahrten|verkehr|viajes"
_COUNT = "count|vehicles|traffic|passengers|freq|frequency|anzahl"
_HOW_MANY = "(?:n|no|num|number)?(?:of)?"
_PER = "(?:veh.*|vph|pcu.*|per(?!iod|cent).*)?"
_OTHER_QUANTITY = (
    "times?|period|type|kind|class|mode|purpose|id|name|code|speed|cost|cap|capacity|ratio"
    "|length|dist|distance|km|miles?|minutes|duration|dir|direction|unit|date|year"
    "|nodes?|links?|stops?|hops?|lanes?|edges?|signals?|lights?|turns?"
)
# The last noun says what a column holds: demand_period is a period, and period_demand a demand.
_NO_AMOUNT = rf"free ?flow|\b(?:{_OTHER_QUANTITY})\b(?!.*(?:trips|volume|demand|flow))"
TRIPS = Role(
    "trips",
    (f"{_HOW_MANY}(?:{_AMOUNT}){_PER}", f"{_HOW_MANY}(?:{_COUNT}){_PER}"),
    contains=f".*(?:trips|volume|demand|(?<!over)(?<!work)flows?)\\d*|{_AMOUNT}|{_COUNT}",
    unless=_NO_AMOUNT,
    vague=("weight|share|probability|value|amount|total|n",),
    aliases=("flow", "volume", "demand"),
)
FLOW = replace(TRIPS, name="flow", aliases=("trips", "volume"))

# Who was seen. A plate is surely a vehicle's, while a device may be the camera.

_HIDDEN = "(?:hash|hashed|anon|anonymi[sz]ed|masked|encrypted)?"
_PLATE = (
    "(?:veh|vehicle|car)?(?:(?:licen[cs]e|lic|number|reg|registration)?plate|reg|registration)"
    "|vrm|vrn|lpn?|(?:kfz)?kennzeichen|kenteken|matr[ií]cula|placa|targa|plaque|immatriculation"
)
_ABOUT_A_PLATE = (
    "conf|score|quality|prob|country|state|region|nation|type|class|colou?r|image|img|photo|pic"
    "|crop|file|url|path|box|width|height|time|date|count|status|valid|template|reader|camera"
)
_TRAVELLER = "veh|vehicle|car|truck|bus|taxi|bike|user|person|travell?er|driver|agent|fahrzeug"
PLATE = Role(
    "plate",
    (
        f"{_HIDDEN}(?:{_PLATE})(?:no|nr|num|number|text|hash|hashed)?",
        f"(?:{_PLATE}){_ID}|(?!.*(?:{_ABOUT_A_PLATE})).*(?:plate|kennzeichen).*(?<![xy])",
    ),
)
DEVICE = Role("device", (f"{_HIDDEN}device{_ID}",))
VEHICLE = Role(
    "vehicle",
    (
        *PLATE.usual,
        f"{_HIDDEN}(?:(?:{_TRAVELLER})(?=.)|vin|(?:rfid|toll)?tag|transponder|card|packet"
        f"|(?:bt|bluetooth|wifi|device)?mac(?:addr|address)?){_ID}",
        f"{_HIDDEN}(?:{_TRAVELLER})",
        *DEVICE.usual,
    ),
    vague=("(?:trip|journey|track|object)(?:id|no)?", "id|hash|who"),
    aliases=("plate",),
)

# Where.

_SENSORS = "camera|cam|sensor|tracker|detector|reader|scanner|gantry|kamera"
_PLACES = "site|sighting|checkpoint|station|stop|location|junction|node|vertex|standort"
SITE = Role(
    "site",
    (f"(?:{_SENSORS}|{_PLACES}|link|edge)s?{_ID}|vertices",),
    contains=f"{_SENSORS}|{_PLACES}|link|edge",
    unless=r"\b(?:type|model|make|status|lat|lon|x|y|time|date|count|speed|lane|length|from|to)\b",
    vague=(*DEVICE.usual,),
    aliases=("camera",),
)
# A list of sites may also head them id, name or label.
LISTED_SITE = replace(
    SITE, contains="", vague=("(?:name|label)s?(?:id)?", "ids?"), aliases=("vertex", "link")
)
GRAPH_PART = Role("part of a graph", (f"(?:node|vertex|junction|link|edge){_ID}",))
CAMERA = Role(
    "camera",
    (f"(?:{_SENSORS}|device)s?{_ID}",),
    contains=f"{_SENSORS}|device",
    unless=SITE.unless,
    vague=(f"(?:{_PLACES}){_ID}|id|name|code",),
)

# Routes.

_ROUTES = "(?:route|path|trip|journey|tour|trajectory|trace|itinerary)s?"
_STOP = "(?:vertex|node|stop|site|junction|station)"
ROUTE = Role(
    "route",
    (f"(?!trips$){_ROUTES}(?:id|no|nr|num|number|name|index|idx)?",),
    vague=("trips", "id", "name", "od|(?:od)?pair"),
    aliases=("path",),
)
# A whole route in one cell. Beside nodes or path, a column route holds names such as "Line 1".
WHOLE_ROUTE = Role(
    "route",
    (
        f"(?:{_ROUTES})?(?:vertices|nodes|stops|(?:node|vertex|stop)(?:seq|sequence|list|ids))",
        "paths?",
    ),
    vague=(f"(?!trips){_ROUTES}", "trips"),
)
NODE = Role(
    "node",
    (f"{_STOP}(?:id)?", f"{_STOP}name", f"(?:{_SENSORS}|{_PLACES}){_ID}"),
    aliases=("vertex", "stop"),
)
NUMBERED_STOP = Role("stop", (f"{_STOP}(?:id|name)?1", rf"{_STOP}(?:id|name)?\d+"))
VIA = Role("via", (r"(?:via|through|über|waypoint)(?:nodes?|stops?|points?)?\d*",))
TERMINUS = Role("terminus", ("first|last|ende|départ|arrivée",))
# What a route's number may count within, beside its vehicle and its two ends.
SCOPE = Role(
    "scope",
    ("(?:od|pair|odpair|relation)?(?:id|no)|od|(?:od)?pair|k|rank|alt|alternative|variant|option",),
)
ORDER = Role(
    "order",
    (
        "(?:stop|node|vertex|link|visit|sighting)?"
        "(?:order|step|seq|sequence|hop|ordinal)(?:no|nr|num|number|id|index)?"
        "|(?:stop|node|vertex|visit)(?:index|idx)|reihenfolge",
        "(?:route|path|trip)(?:order|step|seq|sequence|hop|ordinal)(?:no|nr|num|number|id|index)?",
    ),
    vague=("position|pos", "no|nr|idx|index|rank"),
)

# When. The time of capture beats any other, and that of storing the record comes last.

_CAPTURED = "seen|passed|captured|detected|observed|scanned|(?:photo|image)?taken"
_CAPTURE = (
    f"{_CAPTURED}|read|capture|pass|passage|passing|detect|detection|observation|event|sighting"
    "|scan|trigger|crossing|transit|erfassungs?|aufnahme|durchfahrts?|photo|image"
)
_STORED = (
    "creat|upload|receiv|recv|insert|process|ingest|import|export|updat|modif|sync|server|logged"
    "|stored|saved|sent|transmi|load|batch|review|publish|^db|empfang"
)
_LATER = "last|exit|depart|end|out|leave"
_TIME = "(?:date)?time(?:stamp)?|stamp|ts|dt|date|(?:uhr)?zeit(?:punkt|stempel)?|datum"
_UNIT = "(?:utc|gmt|local|ofday|iso|unix|epoch|[mun]?s|secs?|seconds|mins?|minutes|h|hhmm(?:ss)?)"
_ANY_TIME = (
    f".*(?:time|stamp|zeit|zeitpunkt|stempel){_UNIT}?|time(?:of|at|in|seen|passed|stamp).*"
    "|(?:last)?seen(?:at)?|recorded(?:at|on)?|elapsed|arrival|departure|seconds?|minutes?"
)
TIME = Role(
    "time",
    (
        f"(?:first)?(?:(?:{_CAPTURE})(?:{_TIME}|at|on)|{_CAPTURED}){_UNIT}{{0,2}}"
        f"|(?:{_TIME})(?:of)?(?:{_CAPTURE})",
        f"(?:utc|local|unix|epoch)?(?:{_TIME}|t|epoch|utc|when|heure|hora|hhmm(?:ss)?){_UNIT}{{0,2}}",
        f"(?!.*(?:{_STORED})|{_LATER}|time(?:{_LATER}))(?:{_ANY_TIME})",
        f"(?!.*(?:{_STORED}))(?:{_ANY_TIME})",
    ),
    vague=(f".*(?:{_STORED}).*(?:{_TIME}|at|on|ed){_UNIT}?|(?:{_TIME}).*(?:{_STORED}).*|created",),
    aliases=("timestamp",),
)
_ANY_DATE = ".*(?<!up)(?<!vali)(?<!candi)date"
DATE = Role(
    "date",
    (f"(?:{_CAPTURE})(?:date|datum)", "date|datum|fecha", f"(?!.*(?:{_STORED})){_ANY_DATE}", "day"),
    vague=(_ANY_DATE,),
)
# Durations, and dates that belong to a camera or a vehicle.
OTHER_TIME = Role(
    "other time",
    (
        ".*(?:travel|dwell|wait|run|link|leg|freeflow|total|duration|delay|stay|install|since"
        "|exposure|processingtime|expir|birth|regist|calibrat).*",
    ),
)
YEAR = Role("year", ("year|yyyy|yr|jahr",))
MONTH = Role("month", ("month|mon|monat",))
DAY_OF_MONTH = Role("day", ("day|dd|dayofmonth",))
HOUR = Role("hour", ("hours?|hh|hr|stunde",))
MINUTE = Role("minute", ("minutes?|min|mm",))
SECOND = Role("second", ("seconds?|sec|ss|sekunde",))
AM_PM = Role("ampm", ("(?:time)?(?:ampm|amorpm|meridie[mn]|meridian)", "ispm"))
OFFSET = Role(
    "offset",
    ("(?:utc|gmt|tz|zone|timezone)offset.*|offset(?:h|min|utc).*|tz|timezone",),
    vague=("(?:time)?offset", "zone"),
)
TIME_ROLES = (YEAR, MONTH, DAY_OF_MONTH, DATE, TIME, HOUR, MINUTE, SECOND, AM_PM, OFFSET)

# Tables of nodes.

NODE_ID = Role(
    "id",
    ("(?:node|vertex)(?:id|no)?", "id", "osmid", "(?:node|shared)?name", "key", "label"),
    aliases=("node", "vertex"),
)
LABEL = Role("label", ("label", "name"))
X = Role("x", ("x", "xcoord(?:inate)?", "easting", "longitude|lon|lng|long"), aliases=("lon",))
Y = Role("y", ("y", "ycoord(?:inate)?", "northing", "latitude|lat"), aliases=("lat",))
POSITION = Role("position", ("pos|position|coordinates|coords|geometry",))
NODE_COST = Role("cost", ("cost", "weight"))
THROUGH = Role("through", ("through|thru", "(?:through|thru)node|passthrough|throughtraffic"))
# A plain "zone" may be a fare zone or a district, which demand does not name.
ZONE = Role("zone_id", ("zoneid",), aliases=("zone",))
CENTROID = Role("centroid", ("(?:is)?(?:zone)?centroid",))
NODE_TYPE = Role("node_type", ("nodetype", "type"))

# Tables of edges, and the properties of streets.

STREET_NAME = Role("name", ("name", "streetname", "street", "roadname", "stname", "fullname"))
EDGE_ID = Role("link_id", ("linkid", "edgeid", "id", "objectid"))
GEOMETRY = Role("geometry", ("geometry", "wkt", "geom", "thegeom", "wktgeom|geom(?:etry)?wkt"))
_LENGTH_UNIT = "(?:in)?(?:m|km|met(?:er|re)s|kilomet(?:er|re)s|mi|miles|ft|feet)?"
LENGTH = Role(
    "length",
    (
        "length",
        f"(?:link|edge|seg|segment|shape|shapest|st)?(?:length|lengt?|len|l[aä]e?nge){_LENGTH_UNIT}",
        f"dist(?:ance)?{_LENGTH_UNIT}|km|miles|met(?:er|re)s",
    ),
)
_TIME_UNIT = "(?:in)?(?:s|secs?|seconds|mins?|minutes|h|hrs?|hours)?"
TRAVEL_TIME = Role(
    "travel_time",
    (
        f"(?:vdf)?(?:freeflow(?:travel)?time|ff(?:travel)?time|fftt|fft|t0)1?{_TIME_UNIT}(?:ab|ba)?",
        f"(?:(?:travel|drive|driving|link)time|fahrzeit|reisezeit|tt){_TIME_UNIT}(?:ab|ba)?",
        f"(?:time|duration){_TIME_UNIT}|minutes|seconds",
    ),
)
# Columns that are known to hold something other than an end of the edge.
EDGE_ATTRIBUTE = Role(
    "attribute",
    (
        r"|unnamed\d+|index|(?:edge|link)?id|key|type|label|name|weight|length.*|dist.*|cost|time"
        r"|oneway|directed|direction|geometry|wkt|capacity|lat|lon|latitude|longitude",
    ),
)
# In a street file these surely hold nodes. From and to, or start and end, may be mileposts.
NODE_FIELD = Role(
    "node",
    (".*(?:node|vertex|junction|knoten).*|[uvab]|source|target|src|dst|tnid[ft]|n?refinid",),
)
# The ends in the street files of Cube, TIGER and HERE. In a plain table, a,b would be an edge.
MAP_ENDS = (("a", "b"), ("tnidf", "tnidt"), ("refinid", "nrefinid"))

# Directions.

DIRECTED = Role("directed", ("(?:is)?directed",))
DIRECTION = Role("direction", ("(?:link|edge|travel)?(?:direction|dir)",))
ONEWAY = Role("oneway", ("(?:is)?oneway(?:street)?|einbahn(?:strasse)?|dirtravel",))
TWOWAY = Role("twoway", ("(?:is)?(?:twoway|bothways|bidirectional|bidir|undirected)",))
DIR_FLAG = Role("dir_flag", ("dirflag",))
EDGE_TYPE = Role("type", ("type",))
ARROW = Role("arrow")
FORWARD_COST = Role("cost", ("cost", "costs"))
REVERSE_COST = Role("reverse_cost", ("reversecost", "reversecosts"))
# For a heading with _ between its words: it hints at a direction, of whatever meaning.
DIRECTION_HINT = (
    r"^(?:arrows|r(?:ev)?_?cost)$|(?:one|two|both)_?way(?!_(?:bicycle|bus|foot|psv|moped))|"
    r"direct(?:ed|ion)|(?:^|_|bi|traf)dir(?:_|$)|richtung|einbahn|^sens(?:_|$)"
)

# Headings that show which program wrote a table. Each pattern must fit one of its columns.

TNTP_HEADINGS = ("initnode", "termnode")
OSMNX_HEADINGS = ("key", "osmid")
CYTOSCAPE_HEADINGS = ("name", "interaction")
GEOFABRIK_HEADINGS = ("fclass",)
GMNS_HEADINGS = (
    "fromnode(?:id?)?",  # A Shapefile cuts from_node_id short.
    "tonodeid",
    "linkid|directed|dirflag|length|lanes|freespeed|capacity|(?:facility|link)type|alloweduses",
)

# OpenStreetMap's tags, and levels.

PACKED_TAGS = Role("tags", ("(?:other|all|osm)?tags",))
HIGHWAY = Role("highway", ("highway",))
JUNCTION = Role("junction", ("junction",))
NO_STREET = Role("other", ("waterway|railway|aerialway|barrier|manmade|power|boundary",))
BRIDGE = Role("bridge", ("(?:is)?bridge",))
TUNNEL = Role("tunnel", ("(?:is)?tunnel",))
_LEVEL = "(?:z|node)?(?:lev|level|lvl)|z|elev|elevation|gradesep(?:aration)?|layer"
LAYER = Role("layer", ("layer", "zlev(?:el)?|gradesep(?:aration)?", "level"))
START_LEVEL = Role(
    "from_level", (f"(?:f|fr|from|start|ref|a)(?:{_LEVEL})|(?:{_LEVEL})(?:f|fr|from|start|a)",)
)
END_LEVEL = Role("to_level", (f"(?:t|to|end|nref|b)(?:{_LEVEL})|(?:{_LEVEL})(?:t|to|end|b)",))
