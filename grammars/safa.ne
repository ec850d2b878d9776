# A procedure's heading or a macro call in SAFA assembly, after its labels. The actions are in src/targets/safa/macros.ts.

statement ->
    "proc" %word gap %number gap %number                                {% procedure %}
  | "penter" value gap %word                                            {% call %}
  | "exit" value gap value                                              {% leave %}
  | "savefrm" value gap value                                           {% move %}
  | "restorefrm" value gap value                                        {% move %}

gap -> ",":?                                                            {% id %}
value -> %number {% id %} | %word {% id %}
