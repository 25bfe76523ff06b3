//! What publishers call things, in English, German, French, Spanish and Portuguese, and in their own codes. The
//! labels of sexes and totals are in more languages, so that naming the columns is enough there.
//!
//! Another language or publisher is another row. The words of age bands are in `params/age.rs`.

use super::words::Phrases;

// Labels

pub const MALE: Phrases = &[
    "male|males|man|men|masculine",
    "mannlich|manner",
    "homme|hommes|masculin",
    "hombre|hombres|varon|varones|masculino",
    "homem|homens|masc",
    "mænd|menn|miehet|mannen|maschi|uomini|mężczyźni|muži|мужчины|男|男性|남자",
    "mle",
];
pub const FEMALE: Phrases = &[
    "female|females|woman|women|feminine",
    "weiblich|frauen",
    "femme|femmes|feminin",
    "mujer|mujeres|femenino",
    "mulher|mulheres|feminino|fem",
    "kvinder|kvinner|kvinnor|naiset|vrouwen|femmine|donne|kobiety|ženy|женщины|女|女性|여자",
    "fmle",
];
pub const TOTAL: Phrases = &[
    "t|all|total|totals|both|persons|people|overall|sum|subtotal|grand total|both sexes|both genders|male and female|males and females|men and women|age all|person",
    "insgesamt|gesamt|zusammen|alle altersgruppen",
    "ensemble|tous ages|les deux sexes|deux sexes",
    "ambos sexos|ambos|todas las edades|todos|todas|ambos os sexos|todas as idades|hm",
    "totaal|totale|ogołem|celkem|всего|begge kjønn|alle|総数|計|合計|男女計|全年齢|계|合计",
    "btsx|sex btsx|agegroup yearsall|column total|tot resid",
];
/// These make a total of any label that they are in.
pub const IN_ALL: Phrases = &["i alt|totalt|yhteensa"];
/// These mark a row of totals wherever in it they stand.
pub const TOTAL_ROW: Phrases = &["total|totals|grand total|sum|subtotal", "insgesamt|gesamt"];
pub const UNKNOWN: Phrases = &[
    "unknown|not stated|unspecified|not specified|not reported|unk|ns",
    "unbekannt*|ohne angabe",
    "inconnu*|non precise",
    "desconocid*|no consta|no especificad*|sin especificar|sin dato*",
    "ign|ignorad*",
    "uoplyst|okand|onbekend|不詳|年齢不詳|미상",
];
pub const WITHHELD: Phrases = &["suppressed|unreliable|not applicable|not available|confidential"];
pub const WITHHELD_MARKS: Phrases = &["|x|c|u|z|f|na|n a|nan|null|missing|np"];
pub const STANDARDISED: Phrases =
    &["standard*|adjusted|asr|easr|asmr", "altersstandard*", "estandariz*|ajustad*|padroniz*"];
pub const OPEN_AGE: Phrases = &["open ended|y open"];
/// Rows among the ages that are no band of years.
pub const NOT_A_BAND: Phrases = &[
    "median|mean|average|ratio|neonatal|days|months|weeks",
    "durchschnitt*",
    "moyen*",
    "media|mediana|dias|meses",
];
pub const MONTHS: Phrases = &["jan*|feb*|mar*|apr*|may|mai|jun*|jul*|aug*|sep*|oct*|okt*|nov*|dec*|dez*"];
pub const PROVISIONAL: Phrases =
    &["provisional|preliminar*|partial", "vorlaufig*", "provisoire*", "provisori*"];
pub const PART_OF_A_YEAR: Phrases = &[
    "jan|feb|mar|apr|jun|jul|aug|sep|sept|oct|nov|january|february|march|april|may|june|july|august|september|october|november",
    "q1|q2|q3|q4|h1|h2|quarter*|half|months|weeks|ytd|to date|halbjahr|quartal|semestre|trimestre",
];
/// Of a group whose people are in other groups too.
pub const AMONG_OTHERS: Phrases = &["any race|in combination|of which|thereof|darunter|davon|dont"];
pub const MISSING: Phrases = &[
    "not available|unavailable|no data|missing|suppressed|confidential|unknown|nicht verfugbar|non disponible|no disponible",
];
pub const PARTIAL: Phrases = &["partial"];
pub const CORONARY: Phrases = &[
    "ischemic heart|ischaemic heart|coronary|chd|ihd",
    "ischamische herz*|koronare herz*",
    "cardiopathies ischemiques|cardiopathie ischemique",
    "isquemicas del corazon|isquemica del corazon|cardiopatia isquemica|cardiopatias isquemicas",
    "isquemicas do coracao|isquemica do coracao",
    "iskæmiske hjertesygdomme|iskæmisk hjertesygdom|iskemisk hjertesykdom|ischemiska hjartsjukdomar|虚血性心疾患",
];
/// The whole of stroke, as a label has it once its codes are taken away.
pub const STROKE: Phrases = &[
    "stroke|strokes|cerebrovascular disease|cerebrovascular diseases",
    "zerebrovaskulare krankheiten|maladies cerebrovasculaires|enfermedades cerebrovasculares|doencas cerebrovasculares",
];
pub const ALL_CAUSES: Phrases =
    &["all causes|all cause", "alle todesursachen|toutes causes|todas las causas|todas as causas"];
pub const HYPERTENSION: Phrases = &["hypertension", "hypertonie|hipertension|hipertensao"];
pub const PART_OF_A_CAUSE: Phrases = &[
    "other|chronic|acute|non|excluding|except|aneurysm|dissection|thrombosis|syndrome|atheroscl*|anomal*|malformation*|vessels|stroke|cerebrovascular",
    "sonstige*|chronische*|akute*",
    "autres|chronique*|aigue*",
    "otras|cronica*|aguda*",
    "outras",
];
pub const MOST_DEPRIVED: Phrases = &["most deprived|most disadvantaged|least affluent|poorest|lowest income"];
pub const LEAST_DEPRIVED: Phrases =
    &["least deprived|least disadvantaged|most affluent|richest|highest income"];

// Quantities

pub const DEATHS: Phrases = &[
    "death*|dths|mortality|deceased",
    "sterbefalle|gestorbene|todesfalle",
    "deces",
    "defunciones|muertes|fallecid*",
    "obitos|mortes|mortalidade",
];
pub const POPULATION: Phrases = &[
    "population*|pop|inhabitants|residents",
    "bevolkerung*|einwohner*",
    "habitants",
    "poblacion|habitantes",
    "populacao",
];
pub const SMOKING: Phrases = &[
    "smok*|tobacco use|tobacco users",
    "raucher*",
    "fumeurs|tabagisme",
    "fumador*|tabaquismo",
    "fumantes|tabagismo",
];
pub const DIABETES: Phrases = &["diabet*"];
pub const INACTIVITY: Phrases =
    &["inactiv*|insufficient physical|insufficiently active", "inaktiv*", "sedentari*"];
pub const SYSTOLIC: Phrases = &["systol*|sbp", "sistolic*"];
pub const CHOLESTEROL: Phrases = &["cholesterol|chol", "cholesterin|gesamtcholesterin", "colesterol"];
pub const BODY_MASS: Phrases = &["bmi|body mass", "imc"];
pub const FRUIT: Phrases = &["fruit*"];
/// Beside a risk factor, these name something other than its level in the population.
pub const NOT_A_LEVEL: Phrases = &[
    "treat*|untreated|control*|aware*|medicat*|drug*|insulin|screen*|undiagnosed|with diabetes who|among people with|among diabetics|of diabetics",
    "former|ex|never|non|quit*|passive|second hand|secondhand|smokeless|cigarettes|per smoker|age at|initiation|start*|heavy|occasional",
    "incidence|new cases|attribut*|admission*|supply|price*|sales|cost*|expenditure|gestational|type 1|change|ratio|hdl|ldl|deviation|sd|sample",
    "behandel*|ehemalig*|nichtraucher*",
    "traite*|ancien*",
    "tratad*|tratamiento|tratamento|exfumador*",
];
/// Beside a measurement, these name the share of people beyond a threshold.
pub const SHARE: Phrases =
    &["prevalence|percent*|pct|proportion|share|raised|high|obes*|overweight|underweight"];
/// Beside deaths or population, these name something that is not their number.
pub const NOT_A_COUNT: Phrases = &[
    "density|growth|change|median|mean|average|ratio|share|proportion|standard*|adjusted|expected|excess|attribut*|years of life|life expectancy|probability|rank*|at death|time of death",
    "dichte|anteil",
    "densite|part",
    "densidad*|proporcion",
];

// Units

pub const PERCENT: Phrases =
    &["percent*|pct|per cent|pc", "prozent", "pourcent*", "porcentaje|porcentagem|percentagem"];
pub const THOUSANDS: Phrases = &[
    "thousand*|000s|1000s|ths|in 1000|in 1 000|x 1000|x 1 000|x1000",
    "tausend*|tsd",
    "milliers",
    "miles",
    "milhares",
];
pub const MILLIONS: Phrases = &["millions|in million", "millionen|mio", "millones", "milhoes"];
pub const RATE: Phrases = &[
    "rate|rates|rt|per 100*|rate100*|per100*|100k|asdr|cdr",
    "je 100*|sterbeziffer",
    "taux|pour 100*",
    "tasa|tasas|por 100*",
    "taxa|taxas",
];
/// A title with one of these has numbers beside its rates.
pub const WITH_NUMBERS: Phrases = &[
    "number*|count|counts|deaths and|and rates|and death rates|and mortality rates|and deaths",
    "anzahl|und sterbeziffer*",
    "nombre*|et taux",
    "numero*|y tasa*|e taxa*",
];
pub const MG_PER_DL: Phrases = &["mg dl|mgdl|mg d l"];

// Headings

pub const NOTE: Phrases =
    &["note*|flag*|footnote*|comment*|source|status|last update|dataflow|qf|qualifier|symbol|display value"];
/// A heading that ends in one of these is about another column's numbers.
pub const FLAG: Phrases = &["flag|flags|qf|qualifier|note|notes|footnote*|symbol|symbols|prefix"];
pub const BIRTH: Phrases =
    &["birth|born|cohort|yob", "geburt*|jahrgang", "naissance", "nacimiento", "nascimento"];
pub const CAUSE: Phrases =
    &["cause|causes|icd*|disease|diagnosis", "ursache*|todesursache*", "cim", "causa|causas|cie|cid"];
pub const LOWER: Phrases = &["lower|lcl|lci|lo", "untere*", "inferieur*|inferior"];
pub const UPPER: Phrases = &["upper|ucl|uci|hi", "obere*", "superieur*|superior"];
pub const STANDARD_ERROR: Phrases = &["standard error|se|stderr"];
pub const AGE: Phrases =
    &["age|ages|agegroup|agegrp|ageband", "alter*", "edad|edades", "idade|etaria|etario"];
pub const SEX: Phrases = &["sex|gender", "geschlecht", "sexe", "sexo"];
pub const YEAR: Phrases =
    &["year|time|yr|period|ref date|date", "jahr|zeit|stichtag", "annee|periode", "ano|anio|periodo"];
pub const RISK: Phrases = &["rei|risk"];
pub const STRATUM: Phrases = &["quintile|decile|qimd|imd|simd|deprivation|stratum|ses"];
pub const PART_OF_THE_POPULATION: Phrases = &["race|ethnic*|origin", "familienstand"];
/// These name a kind of people, and not their number.
pub const KIND_OF_PEOPLE: Phrases = &["population group|population type|subpopulation"];
pub const PLACE: Phrases =
    &["location|country|geo|geography|region|area|place|entity|nation|iso|iso3|m49", "land", "pays", "pais"];
/// These are within a country, so their codes and names are no country's.
pub const PART_OF_A_COUNTRY: Phrases = &[
    "state|states|county|province|local authority|district|borough|council|municipality|care board",
    "bundesland|kreis",
    "departement",
    "provincia*|comunidad*",
    "estado|municipio|uf",
];
pub const MEASURE: Phrases = &[
    "measure|indicator|ind name|variable|series|statistic|characteristics|gho",
    "merkmal",
    "indicateur",
    "indicador",
];
pub const UNIT: Phrases = &["metric|unit|units|uom|scalar factor", "einheit", "unite", "unidad*"];
pub const VALUE: Phrases =
    &["value|val|number|count|estimate|mean|numeric", "anzahl|wert", "valeur|nombre", "valor|numero"];
pub const CODE: Phrases = &["code|id|iso|iso3"];
/// A line with one of these dates the file, and not its figures.
pub const PUBLICATION: Phrases = &[
    "source*|modified|published|release*|updated|update|export*|download*|extracted|accessed|retrieved|copyright|revision|version|edition|query date|dataset|table|prospects|census",
    "stand|quelle|tabelle",
    "fuente",
    "fonte",
];
