<?xml version="1.0" encoding="UTF-8"?>
{% macro row(cells, style, repeats=1) %}
<table:table-row table:style-name="{{ style }}" table:number-rows-repeated="{{ repeats }}">
  {%- for cell in cells -%}
  <table:table-cell table:style-name="{{ cell.style }}"{{ cell.attributes | xmlattr }}
    {%- if cell.validation %} table:content-validation-name="{{ cell.validation }}"{% endif %}>
    {%- if cell.text %}<text:p>{{ cell.text }}</text:p>{% endif -%}
  </table:table-cell>
  {%- endfor -%}
</table:table-row>
{%- endmacro %}
<office:document-content office:version="1.2"
    xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
    xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0"
    xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
    xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
    xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0"
    xmlns:fo="urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0"
    xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2">
  <office:automatic-styles>
    <number:text-style style:name="as-text"><number:text-content/></number:text-style>
    {% for shows in ("date", "day") %}
    <number:date-style style:name="as-{{ shows }}" number:language="en" number:country="GB">
      <number:day-of-week/><number:text> </number:text><number:day/><number:text> </number:text>
      <number:month number:textual="true"/>
      {% if shows == "date" %}
      <number:text> </number:text><number:year number:style="long"/>
      {% endif %}
    </number:date-style>
    {% endfor %}
    <number:time-style style:name="as-time">
      <number:hours number:style="long"/><number:text>:</number:text><number:minutes number:style="long"/>
    </number:time-style>
    {% for name, cell in forms.STYLES.items() %}
    {% for spare in ("", "-spare") %}
    <style:style style:name="{{ name }}{{ spare }}" style:family="table-cell" style:parent-style-name="Default"
        {{- {"style:data-style-name": "as-" ~ cell.shows if cell.shows else none} | xmlattr }}>
      <style:table-cell-properties style:vertical-align="middle" fo:padding="0.8mm" style:text-align-source="fix"
          fo:wrap-option="{{ 'wrap' if cell.wraps else 'no-wrap' }}"
          fo:background-color="{{ '#' ~ cell.fill if cell.fill else 'transparent' }}"
          fo:border="{{ 'none' if spare else '0.5pt solid #' ~ forms.RULE_COLOUR }}"/>
      <style:paragraph-properties fo:text-align="{{ cell.align | replace('left', 'start') }}" fo:margin-left="0mm"/>
      <style:text-properties fo:color="#{{ cell.colour }}" fo:font-weight="{{ 'bold' if cell.bold else 'normal' }}"/>
    </style:style>
    {% endfor %}
    {% endfor %}
    {% for width in sheets | sum("columns", start=[]) | map(attribute="width") | unique %}
    <style:style style:name="width-{{ width }}" style:family="table-column">
      <style:table-column-properties style:column-width="{{ 2 * width + 4 }}mm"/>
    </style:style>
    {% endfor %}
    <style:style style:name="tall" style:family="table-row">
      <style:table-row-properties style:row-height="32pt"/>
    </style:style>
    <style:style style:name="fitted" style:family="table-row">
      <style:table-row-properties style:use-optimal-row-height="true"/>
    </style:style>
  </office:automatic-styles>
  <office:body>
    <office:spreadsheet>
      <table:content-validations>
        {% for form in sheets %}
        {% set sheet = loop.index0 %}
        {% for column in form.columns %}
        {% if column.hint %}
        <table:content-validation table:name="hint-{{ sheet }}-{{ loop.index0 }}">
          <table:help-message table:display="true"><text:p>{{ column.hint }}</text:p></table:help-message>
        </table:content-validation>
        {% endif %}
        {% endfor %}
        {% for drop_down in form.drop_downs %}
        <table:content-validation table:name="list-{{ sheet }}-{{ loop.index0 }}" table:display-list="unsorted"
            table:condition="{{ condition(drop_down) }}" table:base-cell-address="'{{ form.name }}'.A1">
          <table:error-message table:display="{{ drop_down.strict | lower }}"><text:p>Choose from the list.</text:p></table:error-message>
        </table:content-validation>
        {% endfor %}
        {% endfor %}
      </table:content-validations>
      {% for form in sheets %}
      {% set sheet = loop.index0 %}
      <table:table table:name="{{ form.name }}">
        {%- for column in form.columns -%}
        <table:table-column table:style-name="width-{{ column.width }}" table:default-cell-style-name="Default"/>
        {%- endfor %}
        {{- row(header(form, sheet), "tall") }}
        {% for values in form.rows %}
{{ row(cells(form, sheet, loop.index0, values), "fitted") }}
        {% endfor %}
        {{ row(cells(form, sheet, form.rows | length, ()), "fitted", forms.SPARE_ROWS) }}
      </table:table>
      {% endfor %}
    </office:spreadsheet>
  </office:body>
</office:document-content>
