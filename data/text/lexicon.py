"""The English words on which decisions about tokens and sentences turn."""

from ncsdp.data.words import word_set

# These come before a name or an example, so they never end a sentence.
PREFIXES = word_set("mr mrs ms mx messrs mme mlle prof vs cf e.g i.e eg ie viz")
# These usually do, but can also end one: "St. Olaf", "Main St."
TITLES = PREFIXES | word_set(
    "dr drs rev hon gen col lt sgt cpl pvt capt maj adm brig cmdr gov sen sens rep reps pres supt "
    "insp det fr st sts ste mt mts ft v approx"
)
ABBREVIATIONS = TITLES | word_set(
    "inc corp co cos ltd bros cie pty plc bhd mfg dept univ assn assoc inst govt intl natl jr sr "
    "esq ave blvd rd hwy bldg apt etc al ibid misc incl excl esp resp est tel ext attn asst dist "
    "jan feb apr aug sep sept oct nov dec ala ariz calif colo conn fla ga kan ky md mich minn mo "
    "neb nev okla tenn va vt wis wyo w.va lb lbs oz tbsp tsp doz qt pt sq cu yd yds hr hrs yr yrs "
    "mos wk wks mins secs avg eds edn spp sp subsp var thurs tues ph.d"
)
# Also ordinary words: abbreviations only if capitalised, or only before a number.
CAPITALISED = word_set(
    "Mass Ill Pa Wash Del Ore Ind Miss Ark La Mont Tex Mon Tue Wed Thu Thur Fri Sat Sun Mar Jun "
    "Jul Ln Sq Pl Ct"
)
BEFORE_NUMBERS = word_set(
    "no nos nr fig figs vol vols pp p pg ch chap sec sect art mar jun jul ca c eq eqs eqn tab tbl "
    "ref refs para par app op rm fl min max ver ex thm def pop alt ep"
)
# Before a single letter, these show that it is no initial: "plan B."
LABELS = word_set(
    "plan vitamin type grade class group section appendix annex exhibit figure table part phase "
    "option model series level category size point gate platform block building room letter "
    "hepatitis war generation schedule team unit zone row column drive"
)
# After an abbreviation, a capital letter marks a new sentence only in words like these.
OPENERS = word_set(
    "A An The This That These Those It Its He She We They I You His Her Our Their My Your But And "
    "Or So Yet However In On At For If When While As After Before There What Who Why How Where "
    "Which Here Then Now Also Although Though Because Since Until Unless Once Despite During By "
    "With Without From To Of Under Over Among Between Through About According Some Many Most Much "
    "More Both Each Every All Any Another Other Others Such Several Few None No Not Nobody Nothing "
    "Nor Neither Either Everyone Everybody Everything Someone Somebody Something Anyone One Two "
    "Three Only Even Just Still Thus Therefore Moreover Meanwhile Instead Indeed Nevertheless "
    "Nonetheless Otherwise Besides Furthermore Finally Later Earlier Today Yesterday Tomorrow Last "
    "Next Perhaps Maybe Please Thanks Thank Yes Is Are Was Were Do Does Did Has Have Had Can Could "
    "Would Should Let Like Unlike Sometimes Often Usually Recently Currently Previously Separately "
    "Similarly Unfortunately Mr. Mrs. Ms. Dr."
)
# After a dot, these end the name of a file or a site, with a capital too: "Amazon.Com".
NAME_ENDINGS = word_set(
    "com net org edu gov io co uk de ai info biz dev app js ts py rb rs cs cpp java php sh bat exe "
    "dll ini cfg conf config toml yaml yml json xml html htm css md txt log csv tsv sql db pdf doc "
    "docx xls xlsx ppt pptx odt rtf png jpg jpeg gif svg tif tiff mov wav zip tar gz bak tmp"
)
# Next to these, a name with a dot is one in a program: "the torch.Tensor class".
CODE_NOUNS = word_set(
    "class classes object objects function method type types module package interface instance "
    "struct field property attribute file files folder namespace library value values"
)
CODE_VERBS = word_set("import imports call calls return returns use uses extends implements")
# These close a company's name, so a capitalised word after them is seldom part of it.
COMPANY_FORMS = word_set("inc corp co cos ltd bros cie pty plc bhd")
IRREGULAR_PLURALS = word_set("People Men Women Children Police")
AUXILIARIES = word_set(
    "is are was were has have had do does did will would can could may might must shall should"
)
# With an exclamation mark, these are a sentence of their own, and no name such as "Jeopardy!"
EXCLAMATIONS = word_set(
    "wow hi hello hey yes no ok okay oh thanks sorry please help stop great good nice perfect "
    "excellent amazing awesome fantastic wonderful terrible awful horrible"
)
# A sentence, a heading or an item of a list does not end in one of these.
UNFINISHED = word_set(
    "a an the of to and or but nor with from by for at in into as than which whose whom if "
    "because its their our your my is are was were has have had would could should whether"
)
SPEECH_VERBS = word_set(
    "said says asked asks replied replies answered answers cried cries shouted shouts yelled yells "
    "called calls whispered whispers exclaimed exclaims demanded demands wondered wonders added "
    "adds muttered murmured screamed snapped inquired enquired wrote writes told tells thought "
    "gasped laughed sighed continued repeated insisted begged pleaded growled roared barked warned "
    "protested retorted responded recalled recalls explained explains queried declared"
)
