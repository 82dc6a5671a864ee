<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="es">
<context>
<name>ParetoSiting</name>
<message>
<source>Pareto Siting needs these Python libraries: {names}. {how} Then restart QGIS.</source>
<translation>Pareto Siting necesita estas bibliotecas de Python: {names}. {how} Después reinicie QGIS.</translation>
</message>
<message>
<source>In a terminal, run “{command}”.</source>
<translation>En una terminal, ejecute «{command}».</translation>
</message>
<message>
<source>Start OSGeo4W Setup, choose Advanced Install, and add the packages {packages}.</source>
<translation>Inicie OSGeo4W Setup, elija Advanced Install y agregue los paquetes {packages}.</translation>
</message>
<message>
<source>Install your system's packages {packages}.</source>
<translation>Instale los paquetes {packages} de su sistema.</translation>
</message>
<message>
<source>Bands of travel, such as 10,20,30</source>
<translation>Franjas de viaje, como 10,20,30</translation>
</message>
<message>
<source>Zones, such as districts</source>
<translation>Zonas, como distritos</translation>
</message>
<message>
<source>By default, the districts that the places themselves name.</source>
<translation>Por defecto, los distritos que los propios lugares nombran.</translation>
</message>
<message>
<source>Name of each zone</source>
<translation>Nombre de cada zona</translation>
</message>
<message>
<source>Groups, such as children;poor</source>
<translation>Grupos, como niños;pobres</translation>
</message>
<message>
<source>Fields of the study's places that count a part of the people.</source>
<translation>Campos de los lugares del estudio que cuentan una parte de la gente.</translation>
</message>
<message>
<source>Plan to compare with (default: the existing centers)</source>
<translation>Plan con el que comparar (por defecto: los centros existentes)</translation>
</message>
<message>
<source>BANDS takes up to {most} numbers, and none negative.</source>
<translation>BANDS admite hasta {most} números, y ninguno negativo.</translation>
</message>
<message>
<source>Order of building</source>
<translation>Orden de construcción</translation>
</message>
<message>
<source>Finds the order in which to build a plan's new centers, so that the objective summed over the stages is best. It is exact up to 15 new centers, or 9 with capacities; beyond, it is good but not proved.</source>
<translation>Halla el orden en que construir los centros nuevos de un plan, para que el objetivo sumado sobre las etapas sea el mejor. Es exacto hasta 15 centros nuevos, o 9 con capacidades; con más, es bueno pero no está demostrado.</translation>
</message>
<message>
<source>The best single site is often not among the best four, so the table shows what each stage gives up against the best plan of its size.</source>
<translation>El mejor sitio único a menudo no está entre los cuatro mejores, por lo que la tabla muestra cuánto cede cada etapa frente al mejor plan de su tamaño.</translation>
</message>
<message>
<source>For telephone exchanges it also says in which horizon each should open, for the least present value.</source>
<translation>Para las centrales telefónicas indica además en qué horizonte debe abrir cada una, para el menor valor presente.</translation>
</message>
<message>
<source>1 if the order is proved best</source>
<translation>1 si está demostrado que el orden es el mejor</translation>
</message>
<message>
<source>New centers in each stage, such as 2,2,1</source>
<translation>Centros nuevos en cada etapa, por ejemplo 2,2,1</translation>
</message>
<message>
<source>By default they are built one at a time.</source>
<translation>Por defecto se construyen de a uno.</translation>
</message>
<message>
<source>Centers</source>
<translation>Centros</translation>
</message>
<message>
<source>Stages</source>
<translation>Etapas</translation>
</message>
<message>
<source>Edit a plan</source>
<translation>Editar un plan</translation>
</message>
<message>
<source>Opens and closes centers in one plan of a study, and scores the result beside the best plan of that size. To move a center, close it and open another, at a candidate or at any point. The original inputs may be gone.</source>
<translation>Abre y cierra centros en un plan de un estudio, y evalúa el resultado junto al mejor plan de ese tamaño. Para mover un centro, ciérrelo y abra otro, en un candidato o en cualquier punto. No hacen falta las entradas originales.</translation>
</message>
<message>
<source>The edited plan joins the new study as a reference. If it breaks a rule, such as a capacity, it is still written, with the rule that it breaks.</source>
<translation>El plan editado se suma al nuevo estudio como referencia. Si incumple una regla, como una capacidad, se escribe igualmente, con la regla que incumple.</translation>
</message>
<message>
<source>Ids of candidates to open, such as 12;40</source>
<translation>Ids de los candidatos que abrir, por ejemplo 12;40</translation>
</message>
<message>
<source>Ids of centers to close</source>
<translation>Ids de los centros que cerrar</translation>
</message>
<message>
<source>Points at which to open centers</source>
<translation>Puntos donde abrir centros</translation>
</message>
<message>
<source>Name of the edited plan</source>
<translation>Nombre del plan editado</translation>
</message>
<message>
<source>These ids are in both OPEN_IDS and CLOSE_IDS: {ids}.</source>
<translation>Estos ids están a la vez en OPEN_IDS y en CLOSE_IDS: {ids}.</translation>
</message>
<message>
<source>{plan} breaks a rule. {rule}</source>
<translation>{plan} incumple una regla. {rule}</translation>
</message>
<message>
<source>Layer “{layer}”: these points lie up to {km} km outside the study: {ids}. Check their coordinates and the layer's CRS.</source>
<translation>Capa «{layer}»: estos puntos quedan hasta a {km} km fuera del estudio: {ids}. Revise sus coordenadas y el SRC de la capa.</translation>
</message>
<message>
<source>Merge studies</source>
<translation>Unir estudios</translation>
</message>
<message>
<source>Joins the fronts of several runs of one problem, made with other seeds or search settings, perhaps on other machines. Plans that another plan beats are dropped.</source>
<translation>Une los frentes de varias corridas de un mismo problema, hechas con otras semillas u otros ajustes de búsqueda, quizá en otros equipos. Se descartan los planes que otro plan supera.</translation>
</message>
<message>
<source>If the studies are not of the same problem, it says what differs.</source>
<translation>Si los estudios no son del mismo problema, indica en qué difieren.</translation>
</message>
<message>
<source>Studies</source>
<translation>Estudios</translation>
</message>
<message>
<source>Choose at least one study.</source>
<translation>Elija al menos un estudio.</translation>
</message>
<message>
<source>Impact of a plan</source>
<translation>Impacto de un plan</translation>
</message>
<message>
<source>Compares travel before and after a plan: for each place, within each band, and for each zone and group of people. The log says who gains most, and who is still left out.</source>
<translation>Compara el viaje antes y después de un plan: en cada lugar, dentro de cada franja, y por zona y grupo de personas. El registro dice quién gana más y quién sigue fuera.</translation>
</message>
<message>
<source>A place that straddles zones is split by area, so that totals are kept. Those whom no center serves are counted apart, and are in no mean.</source>
<translation>Un lugar que abarca varias zonas se reparte por área, de modo que los totales se conservan. Quienes no tienen centro se cuentan aparte y no entran en ninguna media.</translation>
</message>
<message>
<source>Finding</source>
<translation>Conclusión</translation>
</message>
<message>
<source>Not served before</source>
<translation>Sin servicio antes</translation>
</message>
<message>
<source>Not served after</source>
<translation>Sin servicio después</translation>
</message>
<message>
<source>Places</source>
<translation>Lugares</translation>
</message>
<message>
<source>Bands</source>
<translation>Franjas</translation>
</message>
<message>
<source>Zones</source>
<translation>Zonas</translation>
</message>
<message>
<source>Groups</source>
<translation>Grupos</translation>
</message>
<message>
<source>There were no centers before. To compare plans, set BASELINE_ID.</source>
<translation>Antes no había centros. Para comparar planes, indique BASELINE_ID.</translation>
</message>
<message>
<source>Map of a plan</source>
<translation>Mapa de un plan</translation>
</message>
<message>
<source>Writes one plan as a page to print or send, as PDF or PNG: its finding, the map with roads and names, a legend, a scale and credits.</source>
<translation>Escribe un plan como una página para imprimir o enviar, en PDF o PNG: su conclusión, el mapa con vías y nombres, leyenda, escala y créditos.</translation>
</message>
<message>
<source>In the desktop it also adds the page as a print layout, for you to edit.</source>
<translation>En el escritorio añade además la página como composición de impresión, para que usted la edite.</translation>
</message>
<message>
<source>Layers to draw beneath</source>
<translation>Capas que dibujar debajo</translation>
</message>
<message>
<source>Title</source>
<translation>Título</translation>
</message>
<message>
<source>Color by</source>
<translation>Colorear por</translation>
</message>
<message>
<source>Page</source>
<translation>Página</translation>
</message>
<message>
<source>Credits, such as the sources of the data</source>
<translation>Créditos, como las fuentes de los datos</translation>
</message>
<message>
<source>Map</source>
<translation>Mapa</translation>
</message>
<message>
<source>There is no travel of today to gain on, so the map shows travel.</source>
<translation>No hay viaje de hoy sobre el que ganar, así que el mapa muestra el viaje.</translation>
</message>
<message>
<source>The layout “{name}” is under Project ▸ Layouts.</source>
<translation>La composición «{name}» está en Proyecto ▸ Composiciones.</translation>
</message>
<message>
<source>Search again, keeping or forbidding sites</source>
<translation>Buscar de nuevo, conservando o prohibiendo sitios</translation>
</message>
<message>
<source>Searches a study's problem again from the plans that it has, with some sites in every plan and others in none. The log says what that costs for each number of centers. The original inputs may be gone.</source>
<translation>Resuelve de nuevo el problema de un estudio a partir de los planes que tiene, con algunos sitios en todos los planes y otros en ninguno. El registro dice cuánto cuesta eso para cada número de centros. No hacen falta las entradas originales.</translation>
</message>
<message>
<source>A kept center is new, not existing: it pays its opening cost, and today's baseline does not change. What an earlier search kept or forbade still holds.</source>
<translation>Un centro conservado es nuevo, no existente: paga su costo de apertura, y la situación actual no cambia. Lo que una búsqueda anterior conservó o prohibió sigue vigente.</translation>
</message>
<message>
<source>Ids of sites to keep in every plan, such as 12;40</source>
<translation>Ids de los sitios que conservar en todos los planes, por ejemplo 12;40</translation>
</message>
<message>
<source>Ids of sites to forbid</source>
<translation>Ids de los sitios que prohibir</translation>
</message>
<message>
<source>Fewest centers (default: as in the study)</source>
<translation>Mínimo de centros (por defecto: el del estudio)</translation>
</message>
<message>
<source>Most centers (default: as in the study)</source>
<translation>Máximo de centros (por defecto: el del estudio)</translation>
</message>
<message>
<source>Random seed (default: as in the study)</source>
<translation>Semilla aleatoria (por defecto: la del estudio)</translation>
</message>
<message>
<source>Select a plan</source>
<translation>Seleccionar un plan</translation>
</message>
<message>
<source>Writes one plan of a study as layers, without searching again. The study holds all that is needed, so the original inputs may be gone.</source>
<translation>Escribe un plan de un estudio como capas, sin volver a buscar. El estudio contiene todo lo necesario, así que las entradas originales pueden faltar.</translation>
</message>
<message>
<source>Choose the plan by its number, or give a weight to each objective: the plan nearest the ideal is taken, with the heavier objectives counting more.</source>
<translation>Elija el plan por su número, o dé un peso a cada objetivo: se toma el plan más cercano al ideal, y los objetivos de más peso cuentan más.</translation>
</message>
<message>
<source>Objective (default: the one that the proven gap is told in)</source>
<translation>Objetivo (por defecto: aquel en que se expresa la brecha demostrada)</translation>
</message>
<message>
<source>The name of its column in the study's plans, such as travel or covered.</source>
<translation>El nombre de su columna en los planes del estudio, como travel o covered.</translation>
</message>
<message>
<source>Study that keeps this for its report</source>
<translation>Estudio que guarda esto para su informe</translation>
</message>
<message>
<source>TIME_LIMIT was reached. These are the best plans found so far.</source>
<translation>Se alcanzó TIME_LIMIT. Estos son los mejores planes hallados hasta ahora.</translation>
</message>
<message>
<source>Importance of each site</source>
<translation>Importancia de cada sitio</translation>
</message>
<message>
<source>Tells which sites of a plan matter. For each, it searches for the best plan of the same size without it, and gives the percentage by which that is worse, and the site that stands in for it.</source>
<translation>Indica qué sitios de un plan importan. Para cada uno busca el mejor plan del mismo tamaño sin él, y da el porcentaje en que es peor y el sitio que lo sustituye.</translation>
</message>
<message>
<source>A loss near 0 means that the site is easily replaced. One below 0 means that the plan is not the best of its size in this objective. Existing centers are left out, unless the run let them close.</source>
<translation>Una pérdida cercana a 0 significa que el sitio es fácil de reemplazar. Una menor que 0 significa que el plan no es el mejor de su tamaño en este objetivo. Los centros existentes se omiten, salvo que la corrida permitiera cerrarlos.</translation>
</message>
<message>
<source>Report on a study</source>
<translation>Informe de un estudio</translation>
</message>
<message>
<source>Writes one HTML file to send or print. Its first page is the finding, with maps before and after, and the new sites. Zones follow; the trade-off, the assumptions and every plan are in an appendix.</source>
<translation>Escribe un archivo HTML para enviar o imprimir. Su primera página es la conclusión, con mapas de antes y después y los sitios nuevos. Siguen las zonas; el compromiso, los supuestos y todos los planes van en un anexo.</translation>
</message>
<message>
<source>The file needs no internet connection and no other file.</source>
<translation>El archivo no necesita conexión a internet ni ningún otro archivo.</translation>
</message>
<message>
<source>1. Prepare</source>
<translation>1. Preparar</translation>
</message>
<message>
<source>2. Locate</source>
<translation>2. Ubicar</translation>
</message>
<message>
<source>3. Decide</source>
<translation>3. Decidir</translation>
</message>
<message>
<source>4. Visit</source>
<translation>4. Visitar</translation>
</message>
<message>
<source>There is not enough memory. Use fewer places, or larger cells.</source>
<translation>No hay memoria suficiente. Use menos lugares o celdas más grandes.</translation>
</message>
<message>
<source>The run was canceled. No output was written or changed.</source>
<translation>Se canceló la corrida. No se escribió ni se modificó ninguna salida.</translation>
</message>
<message>
<source>{name} is not given.</source>
<translation>no se indicó {name}.</translation>
</message>
<message>
<source>{name} takes its place.</source>
<translation>{name} ocupa su lugar.</translation>
</message>
<message>
<source>No effect from {names}: {reason}</source>
<translation>Sin efecto de {names}: {reason}</translation>
</message>
<message>
<source>This algorithm has no parameter {names}. Check the spelling.</source>
<translation>Este algoritmo no tiene el parámetro {names}. Revise cómo está escrito.</translation>
</message>
<message>
<source>“{label}” ({name})</source>
<translation>«{label}» ({name})</translation>
</message>
<message>
<source>such as</source>
<translation>como</translation>
</message>
<message>
<source>{name} is the table “{table}” of {file}.</source>
<translation>{name} es la tabla «{table}» de {file}.</translation>
</message>
<message>
<source>its destination cannot be opened.</source>
<translation>no se puede abrir su destino.</translation>
</message>
<message>
<source>Report</source>
<translation>Informe</translation>
</message>
<message>
<source>Detect</source>
<translation>Detectar</translation>
</message>
<message>
<source>Decimal point (1,234.5)</source>
<translation>Punto decimal (1,234.5)</translation>
</message>
<message>
<source>Decimal comma (1.234,5)</source>
<translation>Coma decimal (1.234,5)</translation>
</message>
<message>
<source>Format of numbers stored as text</source>
<translation>Formato de los números guardados como texto</translation>
</message>
<message>
<source>Random seed</source>
<translation>Semilla aleatoria</translation>
</message>
<message>
<source>The same seed gives the same result on one installation of QGIS, unless the time limit cuts in.</source>
<translation>La misma semilla da el mismo resultado en una misma instalación de QGIS, salvo que intervenga el límite de tiempo.</translation>
</message>
<message>
<source>Time limit (seconds)</source>
<translation>Límite de tiempo (segundos)</translation>
</message>
<message>
<source>When it is reached, the best result so far is written. Empty or 0 is no limit.</source>
<translation>Al alcanzarlo se escribe el mejor resultado hasta ese momento. Vacío o 0 es sin límite.</translation>
</message>
<message>
<source>{name} could not be opened as a raster: {value}</source>
<translation>{name} no se pudo abrir como ráster: {value}</translation>
</message>
<message>
<source>{name} could not be opened as a layer: {value}</source>
<translation>No se pudo abrir {name} como capa: {value}</translation>
</message>
<message>
<source>{name} must be a vector layer, and {value} is a raster. First make cells of it with “Grid of valid cells”, where the raster is an advanced parameter.</source>
<translation>{name} debe ser una capa vectorial, y {value} es un ráster. Conviértalo primero en celdas con «Cuadrícula de celdas válidas», donde el ráster es un parámetro avanzado.</translation>
</message>
<message>
<source>{name} is needed. Choose a layer.</source>
<translation>Hace falta {name}. Elija una capa.</translation>
</message>
<message>
<source>{name} is {value:g}, but must be between {low:g} and {high:g}.</source>
<translation>{name} vale {value:g}, pero debe estar entre {low:g} y {high:g}.</translation>
</message>
<message>
<source>{name} must be a date such as 2025-06-30.</source>
<translation>{name} debe ser una fecha como 2025-06-30.</translation>
</message>
<message>
<source>{name} needs {width} values in each row.</source>
<translation>{name} necesita {width} valores en cada fila.</translation>
</message>
<message>
<source>{name} must be numbers separated by commas, not “{text}”.</source>
<translation>{name} debe ser una lista de números separados por comas, no «{text}».</translation>
</message>
<message>
<source>The result is a &lt;b&gt;front&lt;/b&gt;: plans of which none is better than another in every respect. One is written as layers. Browse the others in the Pareto Siting panel, or take any from the study file with &lt;i&gt;Select a plan&lt;/i&gt;.</source>
<translation>El resultado es un &lt;b&gt;frente&lt;/b&gt;: planes de los cuales ninguno es mejor que otro en todo. Uno se escribe como capas. Explore los demás en el panel Pareto Siting, o tome cualquiera del archivo de estudio con &lt;i&gt;Seleccionar un plan&lt;/i&gt;.</translation>
</message>
<message>
<source>Existing centers</source>
<translation>Centros existentes</translation>
</message>
<message>
<source>Existing centers are included in the count.</source>
<translation>La cuenta incluye los centros existentes.</translation>
</message>
<message>
<source>Shops already there</source>
<translation>Locutorios existentes</translation>
</message>
<message>
<source>Shops already there are not counted.</source>
<translation>No se cuentan los locutorios que ya existen.</translation>
</message>
<message>
<source>Most centers to add</source>
<translation>Máximo de centros que añadir</translation>
</message>
<message>
<source>Beyond the number that exist. Each one that closes makes room for another.</source>
<translation>Por encima del número de los que existen. Cada uno que cierra deja lugar a otro.</translation>
</message>
<message>
<source>Most centers in all</source>
<translation>Máximo de centros en total</translation>
</message>
<message>
<source>Where centers may go (default: the places themselves)</source>
<translation>Dónde pueden ir los centros (por defecto, los propios lugares)</translation>
</message>
<message>
<source>Id of each place (default: the feature id)</source>
<translation>Id de cada lugar (por defecto, el id del objeto)</translation>
</message>
<message>
<source>Name of each place (default: a field such as name)</source>
<translation>Nombre de cada lugar (por defecto: un campo como nombre)</translation>
</message>
<message>
<source>Name of each existing center</source>
<translation>Nombre de cada centro existente</translation>
</message>
<message>
<source>Fewest centers</source>
<translation>Mínimo de centros</translation>
</message>
<message>
<source>Boundary that clips the service areas</source>
<translation>Límite que recorta las áreas de servicio</translation>
</message>
<message>
<source>Plans to compare with, such as what was built</source>
<translation>Planes para comparar, como lo que se construyó</translation>
</message>
<message>
<source>Name of each plan to compare with</source>
<translation>Nombre de cada plan para comparar</translation>
</message>
<message>
<source>MIN_CENTERS is more than the existing centers and NEW_CENTERS. Lower it.</source>
<translation>MIN_CENTERS supera la suma de los centros existentes y NEW_CENTERS. Redúzcalo.</translation>
</message>
<message>
<source>Id of each candidate</source>
<translation>Id de cada candidato</translation>
</message>
<message>
<source>Name of each candidate</source>
<translation>Nombre de cada candidato</translation>
</message>
<message>
<source>Candidates that are allowed</source>
<translation>Candidatos permitidos</translation>
</message>
<message>
<source>Candidates that are existing centers</source>
<translation>Candidatos que son centros existentes</translation>
</message>
<message>
<source>Search</source>
<translation>Búsqueda</translation>
</message>
<message>
<source>Automatic</source>
<translation>Automática</translation>
</message>
<message>
<source>SPEA2 as published</source>
<translation>SPEA2 tal como se publicó</translation>
</message>
<message>
<source>Automatic adds local search to SPEA2, or uses an exact method where that is quicker.</source>
<translation>La automática añade búsqueda local a SPEA2, o usa un método exacto cuando es más rápido.</translation>
</message>
<message>
<source>Most plans to report (archive size)</source>
<translation>Máximo de planes a informar (tamaño del archivo)</translation>
</message>
<message>
<source>Population size</source>
<translation>Tamaño de la población</translation>
</message>
<message>
<source>Most generations</source>
<translation>Máximo de generaciones</translation>
</message>
<message>
<source>Chance of crossover (0 to 1)</source>
<translation>Probabilidad de cruce (0 a 1)</translation>
</message>
<message>
<source>Chance of mutation (0 to 1)</source>
<translation>Probabilidad de mutación (0 a 1)</translation>
</message>
<message>
<source>Runs, merged into one front</source>
<translation>Corridas, unidas en un solo frente</translation>
</message>
<message>
<source>{places} places, {candidates} candidates, {existing} existing centers.</source>
<translation>{places} lugares, {candidates} candidatos, {existing} centros existentes.</translation>
</message>
<message>
<source>Some places lie outside BOUNDARY. They are served, but in no service area: {ids}.</source>
<translation>Algunos lugares quedan fuera de BOUNDARY. Se atienden, pero no están en ningún área de servicio: {ids}.</translation>
</message>
<message>
<source>Serve anyway</source>
<translation>Atender igualmente</translation>
</message>
<message>
<source>Leave unserved</source>
<translation>Dejar sin atender</translation>
</message>
<message>
<source>Forbid</source>
<translation>Prohibir</translation>
</message>
<message>
<source>Places beyond the radius</source>
<translation>Lugares más allá del radio</translation>
</message>
<message>
<source>Land price per m²</source>
<translation>Precio del terreno por m²</translation>
</message>
<message>
<source>Land price, from a field</source>
<translation>Precio del terreno, desde un campo</translation>
</message>
<message>
<source>Floor area of a center (m²)</source>
<translation>Superficie de un centro (m²)</translation>
</message>
<message>
<source>Floor area, from a field</source>
<translation>Superficie, desde un campo</translation>
</message>
<message>
<source>Building cost per center</source>
<translation>Costo de construcción por centro</translation>
</message>
<message>
<source>Engineering cost per center</source>
<translation>Costo de ingeniería por centro</translation>
</message>
<message>
<source>Monthly revenue per person and line (K)</source>
<translation>Ingreso mensual por persona y línea (K)</translation>
</message>
<message>
<source>Interest (% a month)</source>
<translation>Interés (% mensual)</translation>
</message>
<message>
<source>People who call (%)</source>
<translation>Personas que llaman (%)</translation>
</message>
<message>
<source>Traffic per caller, commercial (Erlang)</source>
<translation>Tráfico por usuario, zona comercial (Erlang)</translation>
</message>
<message>
<source>Traffic per caller, residential (Erlang)</source>
<translation>Tráfico por usuario, zona residencial (Erlang)</translation>
</message>
<message>
<source>Calls that may find no line (%)</source>
<translation>Llamadas que pueden quedar sin línea (%)</translation>
</message>
<message>
<source>Lines that a shop already there provides</source>
<translation>Líneas que aporta un locutorio existente</translation>
</message>
<message>
<source>Lines that a home phone stands for</source>
<translation>Líneas a las que equivale un teléfono particular</translation>
</message>
<message>
<source>Investment per shop</source>
<translation>Inversión por locutorio</translation>
</message>
<message>
<source>Investment per line</source>
<translation>Inversión por línea</translation>
</message>
<message>
<source>Monthly running cost of a shop</source>
<translation>Costo operativo mensual de un locutorio</translation>
</message>
<message>
<source>Share of that cost in a residential cell</source>
<translation>Parte de ese costo en una celda residencial</translation>
</message>
<message>
<source>Round the loan up to a multiple of</source>
<translation>Redondear el préstamo hacia arriba a un múltiplo de</translation>
</message>
<message>
<source>Round payback up to a multiple of (months)</source>
<translation>Redondear la recuperación hacia arriba a un múltiplo de (meses)</translation>
</message>
<message>
<source>Call shops</source>
<translation>Locutorios</translation>
</message>
<message>
<source>Chooses the cells in which to open call shops. Each cell's population gives its traffic and, by Erlang B, the lines that it needs. A shop supplies the lines that other shops and home phones do not.</source>
<translation>Elige las celdas en las que abrir locutorios. La población de cada celda da su tráfico y, por Erlang B, las líneas que necesita. Un locutorio aporta las líneas que no cubren otros locutorios ni los teléfonos particulares.</translation>
</message>
<message>
<source>Plans are judged by &lt;b&gt;investment&lt;/b&gt;, &lt;b&gt;monthly profit&lt;/b&gt; and &lt;b&gt;payback&lt;/b&gt;. The automatic search finds the exact front. To plan year after year, give one year's centers as the next year's shops already there.</source>
<translation>Los planes se juzgan por &lt;b&gt;inversión&lt;/b&gt;, &lt;b&gt;ganancia mensual&lt;/b&gt; y &lt;b&gt;plazo de recuperación&lt;/b&gt;. La búsqueda automática halla el frente exacto. Para planificar año tras año, use los centros de un año como locutorios existentes del siguiente.</translation>
</message>
<message>
<source>Rent, the revenue factor and the lines per shop and phone are illustrative: put in your own, under the advanced parameters.</source>
<translation>El alquiler, el factor de ingreso y las líneas por locutorio y por teléfono son ilustrativos: ponga los suyos en los parámetros avanzados.</translation>
</message>
<message>
<source>Cells with population</source>
<translation>Celdas con población</translation>
</message>
<message>
<source>Population</source>
<translation>Población</translation>
</message>
<message>
<source>Whether the cell is commercial (yes or no)</source>
<translation>Si la celda es comercial (sí o no)</translation>
</message>
<message>
<source>Number of shops already in the cell</source>
<translation>Número de locutorios que ya hay en la celda</translation>
</message>
<message>
<source>Number of home phones</source>
<translation>Número de teléfonos particulares</translation>
</message>
<message>
<source>Rent, paid with the investment</source>
<translation>Alquiler, pagado con la inversión</translation>
</message>
<message>
<source>Rent, from a field</source>
<translation>Alquiler, desde un campo</translation>
</message>
<message>
<source>Lines to install</source>
<translation>Líneas por instalar</translation>
</message>
<message>
<source>Investment</source>
<translation>Inversión</translation>
</message>
<message>
<source>Monthly profit</source>
<translation>Ganancia mensual</translation>
</message>
<message>
<source>Traffic (Erlang)</source>
<translation>Tráfico (Erlang)</translation>
</message>
<message>
<source>Lines needed</source>
<translation>Líneas necesarias</translation>
</message>
<message>
<source>Lines short</source>
<translation>Líneas faltantes</translation>
</message>
<message>
<source>Layer “{layer}”: {count} shop(s) lie in no cell, and are left out.</source>
<translation>Capa «{layer}»: {count} locutorio(s) no están en ninguna celda y se omiten.</translation>
</message>
<message>
<source>A place goes wholly to one center with room, which need not be the nearest.</source>
<translation>Cada lugar va entero a un centro con cupo, que puede no ser el más cercano.</translation>
</message>
<message>
<source>Capacity, from a field</source>
<translation>Capacidad, desde un campo</translation>
</message>
<message>
<source>Capacity of each existing center</source>
<translation>Capacidad de cada centro existente</translation>
</message>
<message>
<source>By default its field of the same name as the candidates', or else CAPACITY.</source>
<translation>Por defecto, su campo del mismo nombre que el de los candidatos o, si no, CAPACITY.</translation>
</message>
<message>
<source>Capacity</source>
<translation>Capacidad</translation>
</message>
<message>
<source>Cost</source>
<translation>Costo</translation>
</message>
<message>
<source>Sizes of new centers</source>
<translation>Tamaños de los centros nuevos</translation>
</message>
<message>
<source>Least load of a new center</source>
<translation>Carga mínima de un centro nuevo</translation>
</message>
<message>
<source>Each new center takes one row. Its cost counts in the objectives “Opening cost” and “Total cost”.</source>
<translation>Cada centro nuevo toma una fila. Su costo cuenta en los objetivos «Costo de apertura» y «Costo total».</translation>
</message>
<message>
<source>new centers take their capacity from SIZES, and none exists yet.</source>
<translation>los centros nuevos toman su capacidad de SIZES, y aún no existe ninguno.</translation>
</message>
<message>
<source>The existing centers have no capacity, so they can take any load.</source>
<translation>Los centros existentes no tienen capacidad indicada, así que admiten cualquier carga.</translation>
</message>
<message>
<source>the field is not used. If it is their capacity, set EXISTING_CAPACITY_FIELD.</source>
<translation>no se usa el campo. Si es su capacidad, indique EXISTING_CAPACITY_FIELD.</translation>
</message>
<message>
<source>Layer “{layer}” has no field “{field}”, so each of its centers has the capacity of the nearest candidate. Set EXISTING_CAPACITY_FIELD or CAPACITY.</source>
<translation>La capa «{layer}» no tiene el campo «{field}», así que cada uno de sus centros tiene la capacidad del candidato más cercano. Indique EXISTING_CAPACITY_FIELD o CAPACITY.</translation>
</message>
<message>
<source>Row {row} of SIZES is “{cells}”. Give a capacity above 0, and a cost that is not negative.</source>
<translation>La fila {row} de SIZES es «{cells}». Indique una capacidad mayor que 0 y un costo que no sea negativo.</translation>
</message>
<message>
<source>Places may go unserved, so only the plans that serve the most demand count.</source>
<translation>Pueden quedar lugares sin atender, así que solo cuentan los planes que atienden la mayor demanda.</translation>
</message>
<message>
<source>Candidates to keep in every plan</source>
<translation>Candidatos que conservar en todos los planes</translation>
</message>
<message>
<source>They are new, not existing: they pay their opening cost.</source>
<translation>Son nuevos, no existentes: pagan su costo de apertura.</translation>
</message>
<message>
<source>Most existing centers that may close</source>
<translation>Máximo de centros existentes que pueden cerrar</translation>
</message>
<message>
<source>Opening cost saved by closing a center</source>
<translation>Costo de apertura que se ahorra al cerrar un centro</translation>
</message>
<message>
<source>By default, closing a center saves nothing.</source>
<translation>Por defecto, cerrar un centro no ahorra nada.</translation>
</message>
<message>
<source>Saving by closing, from a field</source>
<translation>Ahorro por cierre, desde un campo</translation>
</message>
<message>
<source>the plans have no existing center.</source>
<translation>los planes no tienen centros existentes.</translation>
</message>
<message>
<source>MAX_CLOSED is 0.</source>
<translation>MAX_CLOSED es 0.</translation>
</message>
<message>
<source>the shops of EXISTING are only counted.</source>
<translation>los locutorios de EXISTING solo se cuentan.</translation>
</message>
<message>
<source>Telephone exchanges</source>
<translation>Centrales telefónicas</translation>
</message>
<message>
<source>Finds how many exchanges a city needs, and where, so that one network is cheap now and as demand grows. It suits any hub with cables or pipes to its customers.</source>
<translation>Halla cuántas centrales necesita una ciudad, y dónde, para que una misma red sea económica hoy y a medida que crece la demanda. Sirve para cualquier nodo con cables o tuberías hacia sus clientes.</translation>
</message>
<message>
<source>Give the lines demanded in each cell, as one field for each horizon, or as one field and a yearly growth. The cost at each horizon adds up cable, land, buildings, engineering, switching and the trunks between exchanges. The plan of least &lt;b&gt;present value&lt;/b&gt; is picked.</source>
<translation>Indique las líneas demandadas en cada celda, con un campo por horizonte o con un campo y un crecimiento anual. El costo de cada horizonte suma cable, terreno, edificios, ingeniería, conmutación y los enlaces entre centrales. Se elige el plan de menor &lt;b&gt;valor presente&lt;/b&gt;.</translation>
</message>
<message>
<source>The default prices are illustrative: put in your own, under the advanced parameters.</source>
<translation>Los precios por defecto son ilustrativos: ponga los suyos en los parámetros avanzados.</translation>
</message>
<message>
<source>Cells or points with demand</source>
<translation>Celdas o puntos con demanda</translation>
</message>
<message>
<source>Lines demanded, a field for each horizon</source>
<translation>Líneas demandadas, un campo por horizonte</translation>
</message>
<message>
<source>In the order of the years. With none, each place needs one line.</source>
<translation>En el orden de los años. Sin ninguno, cada lugar necesita una línea.</translation>
</message>
<message>
<source>Year of each horizon, such as 2026,2028,2031</source>
<translation>Año de cada horizonte, por ejemplo 2026,2028,2031</translation>
</message>
<message>
<source>Growth of demand, with a single field (% a year)</source>
<translation>Crecimiento de la demanda, con un solo campo (% anual)</translation>
</message>
<message>
<source>Discount rate (% a year)</source>
<translation>Tasa de descuento (% anual)</translation>
</message>
<message>
<source>Cable price per line and km</source>
<translation>Precio del cable por línea y km</translation>
</message>
<message>
<source>Cable added to every line (km)</source>
<translation>Cable añadido a cada línea (km)</translation>
</message>
<message>
<source>By default the side of a cell, or 0 for points.</source>
<translation>Por defecto, el lado de una celda, o 0 para puntos.</translation>
</message>
<message>
<source>Switching price per line</source>
<translation>Precio de conmutación por línea</translation>
</message>
<message>
<source>Trunk price per pair of exchanges</source>
<translation>Precio del enlace por par de centrales</translation>
</message>
<message>
<source>Most lines of an exchange, at any horizon</source>
<translation>Máximo de líneas de una central, en cualquier horizonte</translation>
</message>
<message>
<source>there is only one horizon.</source>
<translation>hay un solo horizonte.</translation>
</message>
<message>
<source>Travel is in minutes, so LINE_PRICE is taken as a price per minute.</source>
<translation>El viaje está en minutos, así que LINE_PRICE se toma como precio por minuto.</translation>
</message>
<message>
<source>No DEMAND_FIELDS are chosen, so each place needs one line.</source>
<translation>No se eligió DEMAND_FIELDS, así que cada lugar necesita una línea.</translation>
</message>
<message>
<source>GROWTH_PCT needs YEARS, and a single field in DEMAND_FIELDS.</source>
<translation>GROWTH_PCT necesita YEARS y un solo campo en DEMAND_FIELDS.</translation>
</message>
<message>
<source>No YEARS are given, so the horizons are taken to be one year apart.</source>
<translation>No se indicó YEARS, así que se supone un año entre horizontes.</translation>
</message>
<message>
<source>DROP_LENGTH is the side of a cell: {km} km.</source>
<translation>DROP_LENGTH es el lado de una celda: {km} km.</translation>
</message>
<message>
<source>CANDIDATE_FILTER allows no candidate. Loosen it.</source>
<translation>CANDIDATE_FILTER no permite ningún candidato. Hágalo menos estricto.</translation>
</message>
<message>
<source>NEW_CENTERS is 0, and there are no existing centers. Raise it.</source>
<translation>NEW_CENTERS es 0 y no hay centros existentes. Auméntelo.</translation>
</message>
<message>
<source>A center of another layer stands at no candidate, so MATRIX has no costs for it. Add it to the candidates and to the table.</source>
<translation>Un centro de otra capa no está en ningún candidato, así que MATRIX no tiene costos para él. Añádalo a los candidatos y a la tabla.</translation>
</message>
<message>
<source>MATRIX has no costs for {count} center(s) of other layers, so each has those of the candidate that it stands in. For their own, add them to the candidates and to the table.</source>
<translation>MATRIX no tiene costos para {count} centro(s) de otras capas, así que cada uno toma los del candidato en que se encuentra. Para que tengan los suyos, agréguelos a los candidatos y a la tabla.</translation>
</message>
<message>
<source>{parameter} matches no candidate.</source>
<translation>Ningún candidato cumple {parameter}.</translation>
</message>
<message>
<source>Layer “{layer}”: {count} center(s) share a candidate with another, and count once.</source>
<translation>Capa «{layer}»: {count} centro(s) comparten candidato con otro y cuentan una sola vez.</translation>
</message>
<message>
<source>Locate facilities</source>
<translation>Ubicar instalaciones</translation>
</message>
<message>
<source>Finds how many facilities of any kind to open, and where. Choose one objective for a classic problem, or several to see how they trade off. By default you get the least travel for each number of centers.</source>
<translation>Halla cuántas instalaciones de cualquier tipo abrir, y dónde. Elija un objetivo para un problema clásico, o varios para ver cómo se compensan. Por defecto obtiene el menor viaje para cada número de centros.</translation>
</message>
<message>
<source>&lt;b&gt;p-median&lt;/b&gt; (minimize impedance): total travel. &lt;b&gt;p-center&lt;/b&gt;: worst travel. &lt;b&gt;Maximal covering&lt;/b&gt;: demand covered, with a radius. &lt;b&gt;Set covering&lt;/b&gt; (minimize facilities): centers, with a radius and places beyond it forbidden. &lt;b&gt;Fixed-charge location&lt;/b&gt;: total cost. &lt;b&gt;Capacitated&lt;/b&gt;: any of these with a capacity. &lt;b&gt;Maximize attendance&lt;/b&gt;: attendance. &lt;b&gt;Huff&lt;/b&gt;: market share, with competitors. &lt;b&gt;p-dispersion&lt;/b&gt;: least spacing. &lt;b&gt;Backup covering&lt;/b&gt;: demand covered twice. For exactly p centers, set both the fewest and the most to p.</source>
<translation>&lt;b&gt;p-mediana&lt;/b&gt; (minimizar impedancia): viaje total. &lt;b&gt;p-centro&lt;/b&gt;: peor viaje. &lt;b&gt;Cobertura máxima&lt;/b&gt;: demanda cubierta, con un radio. &lt;b&gt;Cobertura total&lt;/b&gt; (minimizar instalaciones): centros, con un radio y los lugares más lejanos prohibidos. &lt;b&gt;Ubicación con costo fijo&lt;/b&gt;: costo total. &lt;b&gt;Con capacidad&lt;/b&gt;: cualquiera de estos con una capacidad. &lt;b&gt;Maximizar asistencia&lt;/b&gt;: asistencia. &lt;b&gt;Huff&lt;/b&gt;: cuota de mercado, con competidores. &lt;b&gt;p-dispersión&lt;/b&gt;: separación mínima. &lt;b&gt;Cobertura de respaldo&lt;/b&gt;: demanda cubierta dos veces. Para exactamente p centros, ponga p como mínimo y como máximo.</translation>
</message>
<message>
<source>Where travel, coverage or total cost is an objective, each plan comes with a &lt;b&gt;proven gap&lt;/b&gt;: the most by which any plan could be better. 0 is proved optimal.</source>
<translation>Cuando el viaje, la cobertura o el costo total es un objetivo, cada plan trae una &lt;b&gt;brecha demostrada&lt;/b&gt;: lo máximo que cualquier plan podría mejorarlo. 0 significa óptimo demostrado.</translation>
</message>
<message>
<source>Demand</source>
<translation>Demanda</translation>
</message>
<message>
<source>Linear: 1 − d / radius</source>
<translation>Lineal: 1 − d / radio</translation>
</message>
<message>
<source>Power: (1 + d)^−rate</source>
<translation>Potencia: (1 + d)^−tasa</translation>
</message>
<message>
<source>Exponential: e^(−rate × d)</source>
<translation>Exponencial: e^(−tasa × d)</translation>
</message>
<message>
<source>Weight of each place, such as population</source>
<translation>Peso de cada lugar, como la población</translation>
</message>
<message>
<source>Objectives</source>
<translation>Objetivos</translation>
</message>
<message>
<source>Radius of service (km, or the unit of travel)</source>
<translation>Radio de servicio (km, o la unidad de viaje)</translation>
</message>
<message>
<source>Other weights that the future may bring</source>
<translation>Otros pesos que puede traer el futuro</translation>
</message>
<message>
<source>They are for the objective “Regret”.</source>
<translation>Son para el objetivo «Arrepentimiento».</translation>
</message>
<message>
<source>Cost of opening a center</source>
<translation>Costo de abrir un centro</translation>
</message>
<message>
<source>Opening cost, from a field</source>
<translation>Costo de apertura, desde un campo</translation>
</message>
<message>
<source>Price per km, or unit of travel</source>
<translation>Precio por km, o unidad de viaje</translation>
</message>
<message>
<source>Capacity of a center</source>
<translation>Capacidad de un centro</translation>
</message>
<message>
<source>Load of each place (default: its weight)</source>
<translation>Carga de cada lugar (por defecto, su peso)</translation>
</message>
<message>
<source>Decay of attendance and market share</source>
<translation>Decaimiento de la asistencia y la cuota de mercado</translation>
</message>
<message>
<source>Rate of decay</source>
<translation>Tasa de decaimiento</translation>
</message>
<message>
<source>Attraction of a center, for market share</source>
<translation>Atracción de un centro, para la cuota de mercado</translation>
</message>
<message>
<source>Attraction, from a field</source>
<translation>Atracción, desde un campo</translation>
</message>
<message>
<source>Competitors</source>
<translation>Competidores</translation>
</message>
<message>
<source>Attraction of each competitor (default: 1)</source>
<translation>Atracción de cada competidor (por defecto, 1)</translation>
</message>
<message>
<source>no capacity is set, and OBJECTIVES does not have “{name}”.</source>
<translation>no se indicó ninguna capacidad, y OBJECTIVES no tiene «{name}».</translation>
</message>
<message>
<source>OBJECTIVES has none of these: {names}.</source>
<translation>OBJECTIVES no tiene ninguno de estos: {names}.</translation>
</message>
<message>
<source>linear decay has no rate.</source>
<translation>el decaimiento lineal no tiene tasa.</translation>
</message>
<message>
<source>BEYOND_RADIUS forbids places beyond a RADIUS, but none is set.</source>
<translation>BEYOND_RADIUS prohíbe los lugares más allá de RADIUS, pero no se indicó ningún radio.</translation>
</message>
<message>
<source>The costs of SIZES play no part, so any center may be of the largest. Add the objective “Opening cost” or “Total cost”.</source>
<translation>Los costos de SIZES no intervienen, así que cualquier centro puede ser del tamaño mayor. Agregue el objetivo «Costo de apertura» o «Costo total».</translation>
</message>
<message>
<source>Places left unserved add no travel, so plans that serve few look good. See the column “unserved”, or add the objective “Demand covered”.</source>
<translation>Los lugares sin atender no suman viaje, así que los planes que atienden a pocos parecen buenos. Vea la columna «unserved», o añada el objetivo «Demanda cubierta».</translation>
</message>
<message>
<source>RADIUS is in the cost table's own unit, and is less than its shortest trip ({least}). Raise it, or set MATRIX_UNIT.</source>
<translation>RADIUS está en la unidad de la tabla de costos y es menor que su viaje más corto ({least}). Auméntelo o indique MATRIX_UNIT.</translation>
</message>
<message>
<source>1 if it is proved that no plan is missing</source>
<translation>1 si se demostró que no falta ningún plan</translation>
</message>
<message>
<source>Prove the whole front</source>
<translation>Demostrar todo el frente</translation>
</message>
<message>
<source>Go on until every gap is 0 and no plan can be missing. That can take very long: with a time limit you get the best plans, and the gaps proved by then.</source>
<translation>Seguir hasta que toda brecha sea 0 y no pueda faltar ningún plan. Puede tardar muchísimo: con un límite de tiempo obtiene los mejores planes y las brechas demostradas hasta entonces.</translation>
</message>
<message>
<source>Plans found: {found}. Proved optimal: {proved} of the {plans} to report.</source>
<translation>Planes encontrados: {found}. Con óptimo demostrado: {proved} de los {plans} que se informan.</translation>
</message>
<message>
<source>Widest gap: {gap} %.</source>
<translation>Mayor brecha: {gap} %.</translation>
</message>
<message>
<source>It is proved that no plan is missing from the front.</source>
<translation>Está demostrado que no falta ningún plan en el frente.</translation>
</message>
<message>
<source>No gap can be proved for these objectives at this size. Plans may be missing.</source>
<translation>No se puede demostrar ninguna brecha con estos objetivos y este tamaño. Pueden faltar planes.</translation>
</message>
<message>
<source>The proof is not finished, and has no gap yet.</source>
<translation>La demostración no terminó, y aún no tiene ninguna brecha.</translation>
</message>
<message>
<source>The proof is not finished. Each gap holds as it stands.</source>
<translation>La demostración no terminó. Cada brecha vale tal como está.</translation>
</message>
<message>
<source>The proof went as far as it can for these objectives at this size. Each gap holds as it stands, but plans may be missing.</source>
<translation>La demostración llegó hasta donde puede con estos objetivos y este tamaño. Cada brecha vale tal como está, pero pueden faltar planes.</translation>
</message>
<message>
<source>Name</source>
<translation>Nombre</translation>
</message>
<message>
<source>Tourist centers</source>
<translation>Centros turísticos</translation>
</message>
<message>
<source>Finds how many tourist centers to build, and where, to serve the sites of a region. A layer of sites is enough; the cells of a grid work too.</source>
<translation>Halla cuántos centros turísticos construir, y dónde, para atender los sitios de una región. Basta una capa de sitios; también sirven las celdas de una cuadrícula.</translation>
</message>
<message>
<source>Plans are judged by &lt;b&gt;installation cost&lt;/b&gt; (land and building), &lt;b&gt;transport cost&lt;/b&gt; (from each site's nearest center), &lt;b&gt;activity cost&lt;/b&gt; (of visiting the sites served) and &lt;b&gt;valuation&lt;/b&gt; (the ratings of the sites within the radius). The last two vary between plans only if some sites are out of reach, or if you set the activity rate or the decay.</source>
<translation>Los planes se juzgan por &lt;b&gt;costo de instalación&lt;/b&gt; (terreno y edificio), &lt;b&gt;costo de transporte&lt;/b&gt; (desde el centro más cercano a cada sitio), &lt;b&gt;costo de actividades&lt;/b&gt; (de visitar los sitios atendidos) y &lt;b&gt;valoración&lt;/b&gt; (los puntajes de los sitios dentro del radio). Los dos últimos varían entre planes solo si algunos sitios quedan fuera de alcance, o si indica la tasa de actividades o el decaimiento.</translation>
</message>
<message>
<source>The default prices are illustrative. The cost of a building and the price of travel matter most; the rest are under the advanced parameters.</source>
<translation>Los precios por defecto son ilustrativos. El costo de un edificio y el precio del viaje son los que más importan; el resto está en los parámetros avanzados.</translation>
</message>
<message>
<source>Tourist sites</source>
<translation>Sitios turísticos</translation>
</message>
<message>
<source>Weight of relevance, against preference, by category</source>
<translation>Peso de la relevancia, frente a la preferencia, por categoría</translation>
</message>
<message>
<source>Categories (* is the rest)</source>
<translation>Categorías (* es el resto)</translation>
</message>
<message>
<source>Weight (0 to 1)</source>
<translation>Peso (0 a 1)</translation>
</message>
<message>
<source>Relevance of each site</source>
<translation>Relevancia de cada sitio</translation>
</message>
<message>
<source>Tourists' preference for each site</source>
<translation>Preferencia de los turistas por cada sitio</translation>
</message>
<message>
<source>Relevance and preference stand in for each other. With neither, sites rate 5.</source>
<translation>La relevancia y la preferencia se sustituyen entre sí. Sin ninguna, los sitios valen 5.</translation>
</message>
<message>
<source>Top of the rating scale</source>
<translation>Tope de la escala de puntajes</translation>
</message>
<message>
<source>Category of each site (default: a visit)</source>
<translation>Categoría de cada sitio (por defecto, una visita)</translation>
</message>
<message>
<source>Share of a rating lost at the radius (0 to 1)</source>
<translation>Parte del puntaje que se pierde en el radio (0 a 1)</translation>
</message>
<message>
<source>Equipment cost per center</source>
<translation>Costo de equipamiento por centro</translation>
</message>
<message>
<source>Activity cost per site</source>
<translation>Costo de actividades por sitio</translation>
</message>
<message>
<source>Activity cost, from a field</source>
<translation>Costo de actividades, desde un campo</translation>
</message>
<message>
<source>Extra activity cost per km, or unit of travel</source>
<translation>Costo adicional de actividades por km, o unidad de viaje</translation>
</message>
<message>
<source>Capacity of a center, in sites or in their load</source>
<translation>Capacidad de un centro, en sitios o en su carga</translation>
</message>
<message>
<source>Load of each site, such as visitors (default: 1)</source>
<translation>Carga de cada sitio, como visitantes (por defecto: 1)</translation>
</message>
<message>
<source>ratings go up to {most}, above RATING_MAX ({top}). Raise it to the scale's top.</source>
<translation>los puntajes llegan a {most}, por encima de RATING_MAX ({top}). Auméntelo hasta el tope de la escala.</translation>
</message>
<message>
<source>These categories are not in CATEGORY_WEIGHTS, and count as the rest: {names}.</source>
<translation>Estas categorías no están en CATEGORY_WEIGHTS y cuentan como el resto: {names}.</translation>
</message>
<message>
<source>NULL counts as a visit in {count} feature(s).</source>
<translation>NULL cuenta como visita en {count} objeto(s).</translation>
</message>
<message>
<source>Travel cost table</source>
<translation>Tabla de costos de viaje</translation>
</message>
<message>
<source>Lists the cost of travel from every origin to every destination: kilometers in a straight line, or kilometers or minutes along your own layer of roads. No server is needed.</source>
<translation>Lista el costo de viajar de cada origen a cada destino: kilómetros en línea recta, o kilómetros o minutos por su propia capa de vías. No necesita ningún servidor.</translation>
</message>
<message>
<source>Each place joins the nearest point of a road, and the way there counts. A pair with no route has a NULL cost. The table can be edited, and given to any Locate algorithm as its cost table.</source>
<translation>Cada lugar se une al punto más cercano de una vía, y ese tramo cuenta. Un par sin ruta tiene costo NULL. La tabla se puede editar y usar como tabla de costos en cualquier algoritmo de Ubicar.</translation>
</message>
<message>
<source>Origins</source>
<translation>Orígenes</translation>
</message>
<message>
<source>Id of each origin (default: the feature id)</source>
<translation>Id de cada origen (por defecto, el id del objeto)</translation>
</message>
<message>
<source>Destinations (default: the origins)</source>
<translation>Destinos (por defecto, los orígenes)</translation>
</message>
<message>
<source>Id of each destination</source>
<translation>Id de cada destino</translation>
</message>
<message>
<source>Travel costs</source>
<translation>Costos de viaje</translation>
</message>
<message>
<source>{count} pair(s) have no route, and a NULL cost.</source>
<translation>{count} par(es) no tienen ruta, y su costo es NULL.</translation>
</message>
<message>
<source>The table would have {rows} rows. With {ends} destinations, at most {fit} origins fit. The Locate algorithms take roads directly, and need no table.</source>
<translation>La tabla tendría {rows} filas. Con {ends} destinos caben como máximo {fit} orígenes. Los algoritmos de Ubicar aceptan las vías directamente y no necesitan tabla.</translation>
</message>
<message>
<source>From</source>
<translation>Desde</translation>
</message>
<message>
<source>To</source>
<translation>Hasta</translation>
</message>
<message>
<source>Travel</source>
<translation>Viaje</translation>
</message>
<message>
<source>Unit</source>
<translation>Unidad</translation>
</message>
<message>
<source>DATA is a raster, which has no fields. Give it as RASTER.</source>
<translation>DATA es un ráster, que no tiene campos. Indíquelo como RASTER.</translation>
</message>
<message>
<source>The cells hold {total} of the raster's count.</source>
<translation>Las celdas contienen {total} del conteo del ráster.</translation>
</message>
<message>
<source>{moved} of {total} were moved to a cell nearby, since few pixels around them have data. To keep them where they are, set MIN_SHARE_PCT to 0.</source>
<translation>Se trasladaron {moved} de {total} a una celda cercana, porque pocos píxeles a su alrededor tienen datos. Para dejarlos donde están, ponga MIN_SHARE_PCT en 0.</translation>
</message>
<message>
<source>LABEL_FIELDS are taken from polygons, and “{layer}” has other features.</source>
<translation>LABEL_FIELDS se toman de polígonos, y «{layer}» tiene otros objetos.</translation>
</message>
<message>
<source>{lost} of {total} lie outside the study area, and are left out.</source>
<translation>{lost} de {total} quedan fuera del área de estudio y se omiten.</translation>
</message>
<message>
<source>Layer “{layer}”: {count} point(s) outside the study area are not counted.</source>
<translation>Capa «{layer}»: no se cuentan {count} punto(s) fuera del área de estudio.</translation>
</message>
<message>
<source>Points</source>
<translation>Puntos</translation>
</message>
<message>
<source>Prepare roads</source>
<translation>Preparar vías</translation>
</message>
<message>
<source>Shows a layer of roads, or a raw OpenStreetMap file, as the search sees it: the ways that are open, with their speeds and directions, and the connected piece that each is in.</source>
<translation>Muestra una capa de vías, o un archivo de OpenStreetMap sin procesar, tal como la ve la búsqueda: las vías abiertas, con sus velocidades y sentidos, y la parte conectada a la que pertenece cada una.</translation>
</message>
<message>
<source>&lt;b&gt;Gaps&lt;/b&gt; are the ends that nearly meet another road, with the detour that each forces. Mend the roads there, and give them to any algorithm as its roads: their speeds and directions are then used as they stand.</source>
<translation>Los &lt;b&gt;huecos&lt;/b&gt; son los extremos que casi tocan otra vía, con el rodeo al que obliga cada uno. Repare allí las vías y úselas en cualquier algoritmo: sus velocidades y sentidos se toman entonces tal como están.</translation>
</message>
<message>
<source>Number of gaps</source>
<translation>Número de huecos</translation>
</message>
<message>
<source>Roads</source>
<translation>Vías</translation>
</message>
<message>
<source>Prepared roads</source>
<translation>Vías preparadas</translation>
</message>
<message>
<source>Gaps</source>
<translation>Huecos</translation>
</message>
<message>
<source>ROADS cannot hold turn restrictions. They need the file itself.</source>
<translation>ROADS no puede guardar restricciones de giro. Para ellas hace falta el archivo mismo.</translation>
</message>
<message>
<source>{count} gap(s) are worth a look.</source>
<translation>Conviene revisar {count} hueco(s).</translation>
</message>
<message>
<source>Class</source>
<translation>Clase</translation>
</message>
<message>
<source>Speed (km/h)</source>
<translation>Velocidad (km/h)</translation>
</message>
<message>
<source>One-way</source>
<translation>Sentido único</translation>
</message>
<message>
<source>Connected piece</source>
<translation>Parte conectada</translation>
</message>
<message>
<source>Level</source>
<translation>Nivel</translation>
</message>
<message>
<source>Places may join it</source>
<translation>Los lugares pueden unirse a ella</translation>
</message>
<message>
<source>Gap (m)</source>
<translation>Hueco (m)</translation>
</message>
<message>
<source>Detour (km)</source>
<translation>Rodeo (km)</translation>
</message>
<message>
<source>Score sites or roads</source>
<translation>Puntuar sitios o vías</translation>
</message>
<message>
<source>Turns several ratings of each feature into one &lt;b&gt;score&lt;/b&gt;, ready for Itinerary or Tourist centers. Ratings are grouped in &lt;b&gt;criteria&lt;/b&gt;. Each rating has a weight within its criterion, and each criterion a weight in the score.</source>
<translation>Convierte varias calificaciones de cada objeto en un solo &lt;b&gt;puntaje&lt;/b&gt;, listo para Itinerario o Centros turísticos. Las calificaciones se agrupan en &lt;b&gt;criterios&lt;/b&gt;. Cada calificación tiene un peso dentro de su criterio, y cada criterio un peso en el puntaje.</translation>
</message>
<message>
<source>A &lt;b&gt;factor&lt;/b&gt; multiplies a criterion, or the whole score: 0 rules a feature out, and 1 changes nothing. A criterion's factor is a number or a field.</source>
<translation>Un &lt;b&gt;factor&lt;/b&gt; multiplica un criterio, o todo el puntaje: 0 descarta un objeto y 1 no cambia nada. El factor de un criterio es un número o un campo.</translation>
</message>
<message>
<source>Give the model in one way: type it, with a row for each rating; choose a table that has the same five columns; or choose a template.</source>
<translation>Indique el modelo de una sola forma: escríbalo, con una fila por calificación; elija una tabla con las mismas cinco columnas; o elija una plantilla.</translation>
</message>
<message>
<source>The template for sites reads these fields, from 1 to 20: {fields}.</source>
<translation>La plantilla para sitios lee estos campos, de 1 a 20: {fields}.</translation>
</message>
<message>
<source>The template for roads reads these fields, from 1 to 10: {fields}.</source>
<translation>La plantilla para vías lee estos campos, de 1 a 10: {fields}.</translation>
</message>
<message>
<source>Criterion</source>
<translation>Criterio</translation>
</message>
<message>
<source>Its weight</source>
<translation>Su peso</translation>
</message>
<message>
<source>Field</source>
<translation>Campo</translation>
</message>
<message>
<source>Field's weight</source>
<translation>Peso del campo</translation>
</message>
<message>
<source>Factor</source>
<translation>Factor</translation>
</message>
<message>
<source>Sites or roads</source>
<translation>Sitios o vías</translation>
</message>
<message>
<source>Model</source>
<translation>Modelo</translation>
</message>
<message>
<source>Model, from a table</source>
<translation>Modelo, desde una tabla</translation>
</message>
<message>
<source>Model, from a template</source>
<translation>Modelo, desde una plantilla</translation>
</message>
<message>
<source>Sites</source>
<translation>Sitios</translation>
</message>
<message>
<source>Factors of the whole score</source>
<translation>Factores de todo el puntaje</translation>
</message>
<message>
<source>Scored</source>
<translation>Con puntaje</translation>
</message>
<message>
<source>Layer “{layer}” lacks fields that the model needs: {missing}. Add them, or give a model of the fields that it has: {fields}.</source>
<translation>A la capa «{layer}» le faltan campos que el modelo necesita: {missing}. Añádalos, o indique un modelo con los campos que tiene: {fields}.</translation>
</message>
<message>
<source>Scores run from {low} to {high}.</source>
<translation>Los puntajes van de {low} a {high}.</translation>
</message>
<message>
<source>Score</source>
<translation>Puntaje</translation>
</message>
<message>
<source>Give one of MODEL, MODEL_TABLE and TEMPLATE, and only one.</source>
<translation>Indique uno, y solo uno, de MODEL, MODEL_TABLE y TEMPLATE.</translation>
</message>
<message>
<source>Layer “{layer}”</source>
<translation>Capa «{layer}»</translation>
</message>
<message>
<source>These factors of the template are not in the layer, and count as 1: {names}.</source>
<translation>Estos factores de la plantilla no están en la capa y cuentan como 1: {names}.</translation>
</message>
<message>
<source>Grid of valid cells</source>
<translation>Cuadrícula de celdas válidas</translation>
</message>
<message>
<source>Covers a study area with squares or hexagons, keeps the cells that are mostly valid ground, and moves your data into them. The result is ready for any Locate algorithm.</source>
<translation>Cubre un área de estudio con cuadrados o hexágonos, conserva las celdas que son en su mayoría terreno válido y les traslada sus datos. El resultado queda listo para cualquier algoritmo de Ubicar.</translation>
</message>
<message>
<source>&lt;b&gt;Counts&lt;/b&gt;, such as population, are split by area and keep their totals: what falls in a dropped cell goes to the nearest valid one. &lt;b&gt;Rates&lt;/b&gt;, such as land price, are averaged by area. Data outside the study area is left out, with a warning.</source>
<translation>Los &lt;b&gt;conteos&lt;/b&gt;, como la población, se reparten por área y conservan sus totales: lo que cae en una celda descartada va a la válida más cercana. Las &lt;b&gt;tasas&lt;/b&gt;, como el precio del terreno, se promedian por área. Los datos fuera del área de estudio se omiten, con un aviso.</translation>
</message>
<message>
<source>A &lt;b&gt;raster&lt;/b&gt;, such as WorldPop's or GHSL's, is split by area too, in any CRS. Give it among the advanced parameters. The study area may then be left out: it is the pixels with data.</source>
<translation>Un &lt;b&gt;ráster&lt;/b&gt;, como el de WorldPop o GHSL, también se reparte por área, en cualquier SRC. Indíquelo entre los parámetros avanzados. Se puede omitir entonces el área de estudio: son los píxeles con datos.</translation>
</message>
<message>
<source>The cell size is in meters on the ground, whatever the layer's CRS.</source>
<translation>El tamaño de celda está en metros sobre el terreno, sea cual sea el SRC de la capa.</translation>
</message>
<message>
<source>A count in each pixel</source>
<translation>Un conteo en cada píxel</translation>
</message>
<message>
<source>A density per km²</source>
<translation>Una densidad por km²</translation>
</message>
<message>
<source>A rate to average</source>
<translation>Una tasa a promediar</translation>
</message>
<message>
<source>Text to copy from the polygon that covers most of a cell</source>
<translation>Texto a copiar del polígono que cubre la mayor parte de una celda</translation>
</message>
<message>
<source>Study area</source>
<translation>Área de estudio</translation>
</message>
<message>
<source>Raster, such as of population</source>
<translation>Ráster, por ejemplo de población</translation>
</message>
<message>
<source>Cell size (m)</source>
<translation>Tamaño de celda (m)</translation>
</message>
<message>
<source>The distance between opposite sides of a cell.</source>
<translation>La distancia entre lados opuestos de una celda.</translation>
</message>
<message>
<source>Cell shape</source>
<translation>Forma de la celda</translation>
</message>
<message>
<source>Square</source>
<translation>Cuadrado</translation>
</message>
<message>
<source>Hexagon</source>
<translation>Hexágono</translation>
</message>
<message>
<source>Ground to leave out, such as water</source>
<translation>Terreno a excluir, como el agua</translation>
</message>
<message>
<source>Data, as polygons or points (default: the study area)</source>
<translation>Datos, en polígonos o puntos (por defecto, el área de estudio)</translation>
</message>
<message>
<source>Counts to split</source>
<translation>Conteos a repartir</translation>
</message>
<message>
<source>Rates to average</source>
<translation>Tasas a promediar</translation>
</message>
<message>
<source>Points to count in each cell</source>
<translation>Puntos a contar en cada celda</translation>
</message>
<message>
<source>Raster: what it holds</source>
<translation>Ráster: qué contiene</translation>
</message>
<message>
<source>Raster: band</source>
<translation>Ráster: banda</translation>
</message>
<message>
<source>Raster: name of its column</source>
<translation>Ráster: nombre de su columna</translation>
</message>
<message>
<source>Least valid share of a cell (%)</source>
<translation>Parte válida mínima de una celda (%)</translation>
</message>
<message>
<source>Leave out cells whose counts are all 0</source>
<translation>Omitir las celdas cuyos conteos son todos 0</translation>
</message>
<message>
<source>Grid</source>
<translation>Cuadrícula</translation>
</message>
<message>
<source>There is no study area. Give INPUT, or a RASTER.</source>
<translation>No hay área de estudio. Indique INPUT o un RASTER.</translation>
</message>
<message>
<source>{count} valid cells.</source>
<translation>{count} celdas válidas.</translation>
</message>
<message>
<source>Cell</source>
<translation>Celda</translation>
</message>
<message>
<source>Row</source>
<translation>Fila</translation>
</message>
<message>
<source>Column</source>
<translation>Columna</translation>
</message>
<message>
<source>Valid share</source>
<translation>Parte válida</translation>
</message>
<message>
<source>SUM_FIELDS, MEAN_FIELDS and LABEL_FIELDS are fields of DATA, which is not given. The raster's column is named by RASTER_NAME.</source>
<translation>SUM_FIELDS, MEAN_FIELDS y LABEL_FIELDS son campos de DATA, que no se indicó. La columna del ráster se nombra con RASTER_NAME.</translation>
</message>
<message>
<source>The study area is too wide for cells of one size. Split it up.</source>
<translation>El área de estudio es demasiado extensa para celdas de un solo tamaño. Divídala.</translation>
</message>
<message>
<source>Layer “{layer}”: {count} line(s) or point(s) cover no ground, and are not used.</source>
<translation>La capa «{layer}»: {count} línea(s) o punto(s) no cubren terreno y no se usan.</translation>
</message>
<message>
<source>The pixels with data are too small a part of any cell. Lower CELL_SIZE.</source>
<translation>Los píxeles con datos son una parte demasiado pequeña de cualquier celda. Reduzca CELL_SIZE.</translation>
</message>
<message>
<source>the cells have no counts.</source>
<translation>las celdas no tienen conteos.</translation>
</message>
<message>
<source>Every count is 0, so DROP_EMPTY leaves no cell. Check the data.</source>
<translation>Todos los conteos son 0, así que DROP_EMPTY no deja ninguna celda. Revise los datos.</translation>
</message>
<message>
<source>{count} cell(s) have no data, and get NULL.</source>
<translation>{count} celda(s) no tienen datos y reciben NULL.</translation>
</message>
<message>
<source>Cost table</source>
<translation>Tabla de costos</translation>
</message>
<message>
<source>With a row for each pair, or square. The layers then need ids, but no geometry.</source>
<translation>Con una fila por par, o cuadrada. Las capas necesitan entonces ids, pero no geometría.</translation>
</message>
<message>
<source>Cost table: id of the center</source>
<translation>Tabla de costos: id del centro</translation>
</message>
<message>
<source>Cost table: id of the place</source>
<translation>Tabla de costos: id del lugar</translation>
</message>
<message>
<source>Cost table: cost</source>
<translation>Tabla de costos: costo</translation>
</message>
<message>
<source>Cost table: unit</source>
<translation>Tabla de costos: unidad</translation>
</message>
<message>
<source>Once it is stated, costs become kilometers or minutes.</source>
<translation>Una vez indicada, los costos pasan a kilómetros o minutos.</translation>
</message>
<message>
<source>Cost table: a pair listed one way serves both</source>
<translation>Tabla de costos: un par dado en un sentido vale para ambos</translation>
</message>
<message>
<source>Pareto Siting study</source>
<translation>Estudio de Pareto Siting</translation>
</message>
<message>
<source>Weights for picking a plan, such as 2,1,1,1</source>
<translation>Pesos para elegir un plan, por ejemplo 2,1,1,1</translation>
</message>
<message>
<source>One for each objective. They choose among the plans, and do not change the front.</source>
<translation>Uno por objetivo. Eligen entre los planes y no cambian el frente.</translation>
</message>
<message>
<source>Target for picking a plan, such as "cover_pct" &gt;= 90</source>
<translation>Meta para elegir un plan, como "cover_pct" &gt;= 90</translation>
</message>
<message>
<source>An expression over the columns of the plans. Of those that pass, the best in the first objective is picked.</source>
<translation>Una expresión sobre las columnas de los planes. De los que la cumplen se elige el mejor en el primer objetivo.</translation>
</message>
<message>
<source>Study</source>
<translation>Estudio</translation>
</message>
<message>
<source>Plan (default: the one that the run picked)</source>
<translation>Plan (por defecto, el que eligió la corrida)</translation>
</message>
<message>
<source>{name} is ignored, because PLAN_ID is given.</source>
<translation>Se ignora {name}, porque se dio PLAN_ID.</translation>
</message>
<message>
<source>Service areas</source>
<translation>Áreas de servicio</translation>
</message>
<message>
<source>Allocation</source>
<translation>Asignación</translation>
</message>
<message>
<source>Lines</source>
<translation>Líneas</translation>
</message>
<message>
<source>Picked plan</source>
<translation>Plan elegido</translation>
</message>
<message>
<source>New study</source>
<translation>Nuevo estudio</translation>
</message>
<message>
<source>Number of plans on the front</source>
<translation>Número de planes en el frente</translation>
</message>
<message>
<source>Plans</source>
<translation>Planes</translation>
</message>
<message>
<source>These centers have no ground to draw as a service area: {ids}.</source>
<translation>Estos centros no tienen terreno que dibujar como área de servicio: {ids}.</translation>
</message>
<message>
<source>The step is what “{measure}” gains from the best plan with fewer centers.</source>
<translation>El paso es lo que «{measure}» cambia respecto del mejor plan con menos centros.</translation>
</message>
<message>
<source>Straight line</source>
<translation>Línea recta</translation>
</message>
<message>
<source>Manhattan (along the two axes)</source>
<translation>Manhattan (por los dos ejes)</translation>
</message>
<message>
<source>Kilometers</source>
<translation>Kilómetros</translation>
</message>
<message>
<source>Minutes</source>
<translation>Minutos</translation>
</message>
<message>
<source>From the center</source>
<translation>Desde el centro</translation>
</message>
<message>
<source>To the center</source>
<translation>Hacia el centro</translation>
</message>
<message>
<source>Travel, without roads or a cost table</source>
<translation>Viaje, sin vías ni tabla de costos</translation>
</message>
<message>
<source>A layer of lines, or the path of an OpenStreetMap file (.osm.pbf or .osm).</source>
<translation>Una capa de líneas, o la ruta de un archivo de OpenStreetMap (.osm.pbf u .osm).</translation>
</message>
<message>
<source>Roads: cost</source>
<translation>Vías: costo</translation>
</message>
<message>
<source>Roads: farthest that a place may be from one (m)</source>
<translation>Vías: distancia máxima de un lugar a una vía (m)</translation>
</message>
<message>
<source>Roads: direction of travel</source>
<translation>Vías: sentido del viaje</translation>
</message>
<message>
<source>Roads: speed from a place to one (km/h)</source>
<translation>Vías: velocidad desde un lugar hasta una (km/h)</translation>
</message>
<message>
<source>By default 5 km/h by car, by bicycle and on foot, and otherwise SPEED.</source>
<translation>Por defecto, 5 km/h en automóvil, en bicicleta y a pie; en otro caso, SPEED.</translation>
</message>
<message>
<source>Friction raster (minutes for each meter)</source>
<translation>Ráster de fricción (minutos por metro)</translation>
</message>
<message>
<source>In place of roads, for people who walk off them. No-data cannot be crossed.</source>
<translation>En lugar de vías, para quienes caminan fuera de ellas. Los píxeles sin datos no se pueden cruzar.</translation>
</message>
<message>
<source>Roads: one-way field</source>
<translation>Vías: campo de sentido único</translation>
</message>
<message>
<source>With it, motorways and roundabouts are one-way too, unless they say otherwise.</source>
<translation>Con él, las autopistas y las rotondas también son de sentido único, salvo que indiquen otra cosa.</translation>
</message>
<message>
<source>Roads: values for one-way as drawn</source>
<translation>Vías: valores de sentido único como se dibujó</translation>
</message>
<message>
<source>Roads: values for one-way in reverse</source>
<translation>Vías: valores de sentido único inverso</translation>
</message>
<message>
<source>Roads: speed field (km/h, or with a unit)</source>
<translation>Vías: campo de velocidad (km/h, o con unidad)</translation>
</message>
<message>
<source>Speed where no other is known (km/h)</source>
<translation>Velocidad donde no se conoce otra (km/h)</translation>
</message>
<message>
<source>Roads: close gaps up to (m)</source>
<translation>Vías: cerrar huecos de hasta (m)</translation>
</message>
<message>
<source>Not stated</source>
<translation>Sin indicar</translation>
</message>
<message>
<source>Car</source>
<translation>Automóvil</translation>
</message>
<message>
<source>Bicycle</source>
<translation>Bicicleta</translation>
</message>
<message>
<source>On foot</source>
<translation>A pie</translation>
</message>
<message>
<source>Every line as given</source>
<translation>Todas las líneas tal como están</translation>
</message>
<message>
<source>Roads: way of traveling</source>
<translation>Vías: modo de viaje</translation>
</message>
<message>
<source>Chooses the ways, directions and speeds from OpenStreetMap's classes and tags.</source>
<translation>Elige las vías, los sentidos y las velocidades según las clases y etiquetas de OpenStreetMap.</translation>
</message>
<message>
<source>Roads: speed of each class (0 closes it)</source>
<translation>Vías: velocidad de cada clase (0 la cierra)</translation>
</message>
<message>
<source>A class that is left out keeps its km/h by car / bicycle / foot: {speeds}.</source>
<translation>Una clase que se omite conserva sus km/h en automóvil / bicicleta / a pie: {speeds}.</translation>
</message>
<message>
<source>Roads: class field (default: highway or fclass)</source>
<translation>Vías: campo de clase (por defecto: highway o fclass)</translation>
</message>
<message>
<source>Roads: join lines where they cross</source>
<translation>Vías: unir las líneas donde se cruzan</translation>
</message>
<message>
<source>Except where the fields bridge, tunnel or layer put them on different levels.</source>
<translation>Salvo donde los campos bridge, tunnel o layer las ponen en niveles distintos.</translation>
</message>
<message>
<source>Roads: barriers that close them</source>
<translation>Vías: barreras que las cierran</translation>
</message>
<message>
<source>one-way streets do not bind people on foot.</source>
<translation>el sentido único no obliga a quienes van a pie.</translation>
</message>
<message>
<source>travel is over FRICTION.</source>
<translation>el viaje es sobre FRICTION.</translation>
</message>
<message>
<source>travel is taken from MATRIX.</source>
<translation>el viaje se toma de MATRIX.</translation>
</message>
<message>
<source>travel is along NETWORK.</source>
<translation>el viaje es por NETWORK.</translation>
</message>
<message>
<source>travel is in kilometers. For minutes, set NETWORK_COST.</source>
<translation>el viaje se mide en kilómetros. Para minutos, cambie NETWORK_COST.</translation>
</message>
<message>
<source>Start, such as a hotel</source>
<translation>Inicio, como un hotel</translation>
</message>
<message>
<source>Start: or the id of a site</source>
<translation>Inicio: o el id de un sitio</translation>
</message>
<message>
<source>Start: or the first feature of a layer</source>
<translation>Inicio: o el primer objeto de una capa</translation>
</message>
<message>
<source>For models: give it the centers of a plan.</source>
<translation>Para modelos: use los centros de un plan.</translation>
</message>
<message>
<source>End: the id of a site (default: the start)</source>
<translation>Final: el id de un sitio (por defecto, el inicio)</translation>
</message>
<message>
<source>End: or a point</source>
<translation>Final: o un punto</translation>
</message>
<message>
<source>Start</source>
<translation>Inicio</translation>
</message>
<message>
<source>The days start at the first feature, {id}. To choose, set START_POINT or START_ID.</source>
<translation>Los días empiezan en el primer objeto, {id}. Para elegir otro, indique START_POINT o START_ID.</translation>
</message>
<message>
<source>End</source>
<translation>Final</translation>
</message>
<message>
<source>Give only one of {names}.</source>
<translation>Indique solo uno de {names}.</translation>
</message>
<message>
<source>Layer “{layer}” has no geometry, so {name} cannot be placed. Give an id.</source>
<translation>La capa «{layer}» no tiene geometría, así que no se puede situar {name}. Indique un id.</translation>
</message>
<message>
<source>{name} is at no site, so the cost table has no way from it. Give an id.</source>
<translation>{name} no está en ningún sitio, así que la tabla de costos no tiene camino desde allí. Indique un id.</translation>
</message>
<message>
<source>{name} is “{id}”, but the ids of “{layer}” are {ids}. Check ID_FIELD.</source>
<translation>{name} es «{id}», pero los ids de «{layer}» son {ids}. Revise ID_FIELD.</translation>
</message>
<message>
<source>{name} is not a place. Give it with its CRS, as in 9.52,47.14 [EPSG:4326].</source>
<translation>{name} no es un lugar. Indíquelo con su SRC, como en 9.52,47.14 [EPSG:4326].</translation>
</message>
<message>
<source>Layer “{layer}” has {count} features. The days start at the first.</source>
<translation>La capa «{layer}» tiene {count} objetos. Los días empiezan en el primero.</translation>
</message>
<message>
<source>Itinerary</source>
<translation>Itinerario</translation>
</message>
<message>
<source>Plans a tour for each day of a stay: which sites to visit, and in what order, for the most &lt;b&gt;satisfaction&lt;/b&gt;. That is the sum of the scores of the sites, and of the legs between them if the roads are scored too.</source>
<translation>Planifica un recorrido para cada día de una estadía: qué sitios visitar y en qué orden, para la mayor &lt;b&gt;satisfacción&lt;/b&gt;. Esta es la suma de los puntajes de los sitios, y de los tramos entre ellos si las vías también tienen puntaje.</translation>
</message>
<message>
<source>Each day leaves from the start and comes back to it, or goes on to an end point. Travel is in a straight line, by road, or from a table of minutes.</source>
<translation>Cada día sale del inicio y vuelve a él, o sigue hasta un punto final. El viaje es en línea recta, por las vías o según una tabla de minutos.</translation>
</message>
<message>
<source>Opening hours, a budget, a daily distance and must-see sites are under the advanced parameters. The layer of unvisited sites says why each was left out, and the report is a timetable with maps.</source>
<translation>Los horarios, el presupuesto, la distancia diaria y los sitios imperdibles están en los parámetros avanzados. La capa de sitios no visitados dice por qué quedó fuera cada uno, y el informe es un cronograma con mapas.</translation>
</message>
<message>
<source>Optimize</source>
<translation>Optimizar</translation>
</message>
<message>
<source>The published greedy</source>
<translation>El método voraz publicado</translation>
</message>
<message>
<source>A time such as 09:30, or hours such as 9.5. Empty is no limit.</source>
<translation>Una hora como 09:30, o en horas, como 9.5. Vacío es sin límite.</translation>
</message>
<message>
<source>Score of each site (default: 1)</source>
<translation>Puntaje de cada sitio (por defecto, 1)</translation>
</message>
<message>
<source>Hours of a visit</source>
<translation>Horas de una visita</translation>
</message>
<message>
<source>Hours of a visit, from a field</source>
<translation>Horas de una visita, desde un campo</translation>
</message>
<message>
<source>Hours of each day, such as 10,10,8</source>
<translation>Horas de cada día, por ejemplo 10,10,8</translation>
</message>
<message>
<source>With decimal commas, put semicolons between the days: 7,5; 8.</source>
<translation>Con comas decimales, separe los días con punto y coma: 7,5; 8.</translation>
</message>
<message>
<source>Number of days</source>
<translation>Número de días</translation>
</message>
<message>
<source>The hours of a day then apply to each.</source>
<translation>Las horas de un día valen entonces para cada uno.</translation>
</message>
<message>
<source>Opening hours, as in OpenStreetMap</source>
<translation>Horario de apertura, como en OpenStreetMap</translation>
</message>
<message>
<source>Such as Mo-Fr 08:00-12:00,13:30-18:00; Su off. Empty is always open.</source>
<translation>Como Mo-Fr 08:00-12:00,13:30-18:00; Su off. Vacío es siempre abierto.</translation>
</message>
<message>
<source>Date of the first day</source>
<translation>Fecha del primer día</translation>
</message>
<message>
<source>Id of each site (default: the feature id)</source>
<translation>Id de cada sitio (por defecto, el id del objeto)</translation>
</message>
<message>
<source>Name of each site, for the timetable</source>
<translation>Nombre de cada sitio, para el cronograma</translation>
</message>
<message>
<source>Least hours of a visit</source>
<translation>Horas mínimas de una visita</translation>
</message>
<message>
<source>A visit then takes 0.2 × the least + 0.8 × the most.</source>
<translation>Una visita dura entonces 0,2 × el mínimo + 0,8 × el máximo.</translation>
</message>
<message>
<source>Most hours of a visit</source>
<translation>Horas máximas de una visita</translation>
</message>
<message>
<source>Time at which the days start</source>
<translation>Hora a la que empiezan los días</translation>
</message>
<message>
<source>Opening time</source>
<translation>Hora de apertura</translation>
</message>
<message>
<source>Closing time</source>
<translation>Hora de cierre</translation>
</message>
<message>
<source>Price of a visit</source>
<translation>Precio de una visita</translation>
</message>
<message>
<source>Budget of the whole trip</source>
<translation>Presupuesto de todo el viaje</translation>
</message>
<message>
<source>Longest way in a day (km)</source>
<translation>Recorrido máximo en un día (km)</translation>
</message>
<message>
<source>Must-see sites</source>
<translation>Sitios imperdibles</translation>
</message>
<message>
<source>Balance the days</source>
<translation>Equilibrar los días</translation>
</message>
<message>
<source>Spreads the chosen sites, so that each day uses a like share of its hours.</source>
<translation>Reparte los sitios elegidos para que cada día use una parte parecida de sus horas.</translation>
</message>
<message>
<source>Method</source>
<translation>Método</translation>
</message>
<message>
<source>Search effort</source>
<translation>Esfuerzo de búsqueda</translation>
</message>
<message>
<source>2 searches twice as long as 1.</source>
<translation>Con 2 se busca el doble de tiempo que con 1.</translation>
</message>
<message>
<source>Stops</source>
<translation>Paradas</translation>
</message>
<message>
<source>Routes</source>
<translation>Rutas</translation>
</message>
<message>
<source>Unvisited</source>
<translation>No visitados</translation>
</message>
<message>
<source>Satisfaction</source>
<translation>Satisfacción</translation>
</message>
<message>
<source>the published greedy does not search.</source>
<translation>el método voraz publicado no hace una búsqueda.</translation>
</message>
<message>
<source>Site {id}</source>
<translation>Sitio {id}</translation>
</message>
<message>
<source>The published greedy gives a satisfaction of {value}.</source>
<translation>El método voraz publicado da una satisfacción de {value}.</translation>
</message>
<message>
<source>A satisfaction of {value} is optimal: no itinerary gives more.</source>
<translation>Una satisfacción de {value} es óptima: ningún itinerario da más.</translation>
</message>
<message>
<source>A satisfaction of {value} is the best found within the time limit.</source>
<translation>Una satisfacción de {value} es la mejor hallada dentro del límite de tiempo.</translation>
</message>
<message>
<source>A satisfaction of {value} is the best found. It is not proved optimal.</source>
<translation>Una satisfacción de {value} es la mejor hallada. No está demostrado que sea óptima.</translation>
</message>
<message>
<source>No site can be visited; UNVISITED says why. Check the start and the end, and that DAY_HOURS and the visits are in hours.</source>
<translation>No se puede visitar ningún sitio; UNVISITED dice por qué. Revise el inicio y el final, y que DAY_HOURS y las visitas estén en horas.</translation>
</message>
<message>
<source>{count} day(s) have no visits, and so no route.</source>
<translation>{count} día(s) no tienen visitas, y por tanto tampoco ruta.</translation>
</message>
<message>
<source>Cost table: id of the place left</source>
<translation>Tabla de costos: id del lugar de salida</translation>
</message>
<message>
<source>Cost table: id of the place reached</source>
<translation>Tabla de costos: id del lugar de llegada</translation>
</message>
<message>
<source>Cost table: time or distance</source>
<translation>Tabla de costos: tiempo o distancia</translation>
</message>
<message>
<source>Roads: score field</source>
<translation>Vías: campo de puntaje</translation>
</message>
<message>
<source>A leg's score is the mean along its roads, weighted by length.</source>
<translation>El puntaje de un tramo es la media de sus vías, ponderada por longitud.</translation>
</message>
<message>
<source>Cost table: score of the leg</source>
<translation>Tabla de costos: puntaje del tramo</translation>
</message>
<message>
<source>Cost table: length of the leg (km)</source>
<translation>Tabla de costos: longitud del tramo (km)</translation>
</message>
<message>
<source>{name} is a field of {layer}, which is not given. Give it, or clear {name}.</source>
<translation>{name} es un campo de {layer}, que no se indicó. Indíquela, o borre {name}.</translation>
</message>
<message>
<source>The table has distances, which are traveled at SPEED: {speed} km/h.</source>
<translation>La tabla tiene distancias, que se recorren a SPEED: {speed} km/h.</translation>
</message>
<message>
<source>No effect from SPEED on a table of times. If it has distances, set MATRIX_UNIT.</source>
<translation>SPEED no tiene efecto en una tabla de tiempos. Si tiene distancias, indique MATRIX_UNIT.</translation>
</message>
<message>
<source>With a table of times, MAX_DAY_KM needs the lengths. Set MATRIX_KM.</source>
<translation>Con una tabla de tiempos, MAX_DAY_KM necesita las longitudes. Indique MATRIX_KM.</translation>
</message>
<message>
<source>DAY_START must be a time such as 09:00, not “{text}”.</source>
<translation>DAY_START debe ser una hora como 09:00, no «{text}».</translation>
</message>
<message>
<source>BUDGET needs the price of each visit. Set PRICE_FIELD.</source>
<translation>BUDGET necesita el precio de cada visita. Indique PRICE_FIELD.</translation>
</message>
<message>
<source>SCORE_FIELD is not set, so every site scores 1.</source>
<translation>No se indicó SCORE_FIELD, así que todos los sitios valen 1.</translation>
</message>
<message>
<source>DAYS is {days}, but DAY_HOURS has {count} numbers. Give it one, or {days}.</source>
<translation>DAYS es {days}, pero DAY_HOURS tiene {count} números. Dele uno, o {days}.</translation>
</message>
<message>
<source>Give either DURATION_FIELD, or both MIN_DURATION_FIELD and MAX_DURATION_FIELD.</source>
<translation>Indique DURATION_FIELD, o bien MIN_DURATION_FIELD y MAX_DURATION_FIELD.</translation>
</message>
<message>
<source>some values are above those of “{field}”. Correct them, or swap the fields.</source>
<translation>algunos valores superan a los de «{field}». Corríjalos o intercambie los campos.</translation>
</message>
<message>
<source>{count} site(s) close before they open, and are taken to close after midnight.</source>
<translation>{count} sitio(s) cierran antes de abrir; se supone que cierran después de medianoche.</translation>
</message>
<message>
<source>The hours in HOURS_FIELD differ from day to day. Set START_DATE.</source>
<translation>Los horarios de HOURS_FIELD cambian de un día a otro. Indique START_DATE.</translation>
</message>
<message>
<source>{count} rule(s) cannot be read, and so set no limit: {rules}.</source>
<translation>No se pueden leer {count} regla(s), que por tanto no ponen límite: {rules}.</translation>
</message>
<message>
<source>Holidays are not known, so no day is taken for one. These have rules for them: {ids}.</source>
<translation>No se conocen los feriados, así que ningún día se toma por tal. Estos tienen reglas para ellos: {ids}.</translation>
</message>
<message>
<source>REQUIRED_FILTER is true of no site, so none is a must-see.</source>
<translation>Ningún sitio cumple REQUIRED_FILTER, así que ninguno es imperdible.</translation>
</message>
<message>
<source>PICK_WEIGHTS needs {count} numbers, one for each of {names}; none negative and not all zero.</source>
<translation>PICK_WEIGHTS necesita {count} números, uno para cada uno de {names}; ninguno negativo y no todos cero.</translation>
</message>
<message>
<source>EXCLUDE covers the whole study area, so no cell is left.</source>
<translation>EXCLUDE cubre toda el área de estudio, así que no queda ninguna celda.</translation>
</message>
<message>
<source>No cell of {size} m has MIN_SHARE_PCT of its ground in the study area, which covers {area} km². Lower MIN_SHARE_PCT, or try a CELL_SIZE of {smaller} m.</source>
<translation>Ninguna celda de {size} m tiene MIN_SHARE_PCT de su terreno en el área de estudio, que abarca {area} km². Reduzca MIN_SHARE_PCT o pruebe un CELL_SIZE de {smaller} m.</translation>
</message>
<message>
<source>Cells of {size} m would make about {count} cells, too many for this area. A CELL_SIZE of {fit} m or more would fit.</source>
<translation>Con celdas de {size} m habría unas {count} celdas, demasiadas para esta área. Cabría un CELL_SIZE de {fit} m o más.</translation>
</message>
<message>
<source>These must-see sites cannot be visited: {sites}. Ease that limit, or take them out of REQUIRED_FILTER.</source>
<translation>Estos sitios imperdibles no se pueden visitar: {sites}. Afloje ese límite o quítelos de REQUIRED_FILTER.</translation>
</message>
<message>
<source>The must-see sites cost {price}, and BUDGET is {budget}. Raise it, or require fewer of these: {sites}.</source>
<translation>Los sitios imperdibles cuestan {price}, y BUDGET es {budget}. Auméntelo o exija menos de estos: {sites}.</translation>
</message>
<message>
<source>The published greedy leaves out these must-see sites: {sites}. Set METHOD to optimize, add hours, or require fewer sites.</source>
<translation>El método voraz publicado deja fuera estos sitios imperdibles: {sites}. Cambie METHOD a optimizar, añada horas o exija menos sitios.</translation>
</message>
<message>
<source>The must-see sites do not all fit. The best itinerary leaves out: {sites}. Add hours or days, or require fewer sites.</source>
<translation>No caben todos los sitios imperdibles. El mejor itinerario deja fuera: {sites}. Añada horas o días, o exija menos sitios.</translation>
</message>
<message>
<source>No itinerary was found with all the must-see sites. The best one leaves out: {sites}. Add hours or days, require fewer sites, or raise TIME_LIMIT if it is set.</source>
<translation>No se halló ningún itinerario con todos los sitios imperdibles. El mejor deja fuera: {sites}. Añada horas o días, exija menos sitios o aumente TIME_LIMIT si lo indicó.</translation>
</message>
<message>
<source>There is no way there, or no way on from it</source>
<translation>No hay camino para llegar, o para seguir desde allí</translation>
</message>
<message>
<source>The way and the visit take longer than any day</source>
<translation>El camino y la visita duran más que cualquier día</translation>
</message>
<message>
<source>The way is longer than the daily distance limit</source>
<translation>El camino supera el límite diario de distancia</translation>
</message>
<message>
<source>It is not open long enough at a time that can be reached</source>
<translation>No abre el tiempo suficiente a una hora a la que se pueda llegar</translation>
</message>
<message>
<source>Its price alone is over the budget</source>
<translation>Su precio por sí solo supera el presupuesto</translation>
</message>
<message>
<source>It has no score</source>
<translation>No tiene puntaje</translation>
</message>
<message>
<source>The time, distance or money went to other sites</source>
<translation>El tiempo, la distancia o el dinero fueron para otros sitios</translation>
</message>
<message>
<source>The start, the end and the must-see sites must be among the places.</source>
<translation>El inicio, el final y los sitios imperdibles deben estar entre los lugares.</translation>
</message>
<message>
<source>A daily distance limit needs the length of each leg.</source>
<translation>Un límite diario de distancia necesita la longitud de cada tramo.</translation>
</message>
<message>
<source>The budget, the daily distance and the start cannot be negative.</source>
<translation>El presupuesto, la distancia diaria y el inicio no pueden ser negativos.</translation>
</message>
<message>
<source>The opening hours need pairs of times for each day and each place.</source>
<translation>Los horarios necesitan pares de horas para cada día y cada lugar.</translation>
</message>
<message>
<source>There are {count} places, and an itinerary can be planned among {most} at most, with its start and end. Select or filter the sites that are worth a visit.</source>
<translation>Hay {count} lugares, y un itinerario se puede planificar entre {most} como máximo, con su inicio y su final. Seleccione o filtre los sitios que valga la pena visitar.</translation>
</message>
<message>
<source>DAY_HOURS must give the hours of 1 to {most} days, each more than 0.</source>
<translation>DAY_HOURS debe dar las horas de 1 a {most} días, cada una mayor que 0.</translation>
</message>
<message>
<source>“{name}” has the shape {found}, but needs {shape}.</source>
<translation>«{name}» tiene la forma {found}, pero necesita {shape}.</translation>
</message>
<message>
<source>“{name}” has negative, infinite or NaN values. Correct them.</source>
<translation>«{name}» tiene valores negativos, infinitos o NaN. Corríjalos.</translation>
</message>
<message>
<source>With {places} places, {name} can be at most {most}. Lower it.</source>
<translation>Con {places} lugares, {name} puede ser {most} como máximo. Redúzcalo.</translation>
</message>
<message>
<source>{items} and {count} more</source>
<translation>{items} y {count} más</translation>
</message>
<message>
<source>1,234.5</source>
<translation>1.234,5</translation>
</message>
<message>
<source>A cell's traffic must be under 100,000 Erlang, and BLOCKING_PCT between 0 and 100.</source>
<translation>El tráfico de una celda debe ser menor que 100.000 Erlang, y BLOCKING_PCT debe estar entre 0 y 100.</translation>
</message>
<message>
<source>MIN_CENTERS is {low}, but only {count} candidate cell(s) are short of lines. Lower it, or check the population and the shops already there.</source>
<translation>MIN_CENTERS es {low}, pero solo a {count} celda(s) candidata(s) les faltan líneas. Redúzcalo, o revise la población y los locutorios existentes.</translation>
</message>
<message>
<source>Payback (months)</source>
<translation>Recuperación (meses)</translation>
</message>
<message>
<source>Each row of SIZES needs a capacity above 0, and a cost that is not negative.</source>
<translation>Cada fila de SIZES necesita una capacidad mayor que 0 y un costo que no sea negativo.</translation>
</message>
<message>
<source>Present value</source>
<translation>Valor presente</translation>
</message>
<message>
<source>Outside plant</source>
<translation>Planta externa</translation>
</message>
<message>
<source>Land</source>
<translation>Terreno</translation>
</message>
<message>
<source>Buildings</source>
<translation>Edificios</translation>
</message>
<message>
<source>Engineering</source>
<translation>Ingeniería</translation>
</message>
<message>
<source>Switching</source>
<translation>Conmutación</translation>
</message>
<message>
<source>Trunks</source>
<translation>Enlaces</translation>
</message>
<message>
<source>Saved by closing</source>
<translation>Ahorro por cierres</translation>
</message>
<message>
<source>Cost at horizon {number}</source>
<translation>Costo en el horizonte {number}</translation>
</message>
<message>
<source>Cost in {year:g}</source>
<translation>Costo en {year:g}</translation>
</message>
<message>
<source>YEARS needs {count} rising years, one for each horizon of demand.</source>
<translation>YEARS necesita {count} años crecientes, uno por horizonte de demanda.</translation>
</message>
<message>
<source>Opening cost</source>
<translation>Costo de apertura</translation>
</message>
<message>
<source>Total travel</source>
<translation>Viaje total</translation>
</message>
<message>
<source>Worst travel</source>
<translation>Peor viaje</translation>
</message>
<message>
<source>Demand covered</source>
<translation>Demanda cubierta</translation>
</message>
<message>
<source>Total cost</source>
<translation>Costo total</translation>
</message>
<message>
<source>Attendance</source>
<translation>Asistencia</translation>
</message>
<message>
<source>Market share (%)</source>
<translation>Cuota de mercado (%)</translation>
</message>
<message>
<source>Inequality (Gini)</source>
<translation>Desigualdad (Gini)</translation>
</message>
<message>
<source>Load imbalance</source>
<translation>Desequilibrio de carga</translation>
</message>
<message>
<source>Least spacing</source>
<translation>Separación mínima</translation>
</message>
<message>
<source>Demand covered twice</source>
<translation>Demanda cubierta dos veces</translation>
</message>
<message>
<source>Regret (%)</source>
<translation>Arrepentimiento (%)</translation>
</message>
<message>
<source>Regret needs SCENARIO_FIELDS: other weights that demand may have.</source>
<translation>El arrepentimiento necesita SCENARIO_FIELDS: otros pesos que pueda tener la demanda.</translation>
</message>
<message>
<source>The benchmarks need {count} rows of travel, none of it negative.</source>
<translation>Las referencias necesitan {count} filas de viaje, sin valores negativos.</translation>
</message>
<message>
<source>“{name}” is not a known objective or decay.</source>
<translation>«{name}» no es un objetivo ni un decaimiento conocido.</translation>
</message>
<message>
<source>The objective “{name}” needs a RADIUS.</source>
<translation>El objetivo «{name}» necesita RADIUS.</translation>
</message>
<message>
<source>Market share needs COMPETITORS: without any it is always 100 %.</source>
<translation>La cuota de mercado necesita COMPETITORS: sin ninguno es siempre del 100 %.</translation>
</message>
<message>
<source>Spacing needs the travel between candidates, so they need geometry.</source>
<translation>La separación necesita el viaje entre candidatos, así que estos necesitan geometría.</translation>
</message>
<message>
<source>DECAY and the category weights must be between 0 and 1.</source>
<translation>DECAY y los pesos de las categorías deben estar entre 0 y 1.</translation>
</message>
<message>
<source>Installation cost</source>
<translation>Costo de instalación</translation>
</message>
<message>
<source>Transport cost</source>
<translation>Costo de transporte</translation>
</message>
<message>
<source>Activity cost</source>
<translation>Costo de actividades</translation>
</message>
<message>
<source>Valuation</source>
<translation>Valoración</translation>
</message>
<message>
<source>Regret needs benchmarks. Pass those of the front that was found.</source>
<translation>El arrepentimiento necesita referencias. Pase las del frente que se encontró.</translation>
</message>
<message>
<source>Choose at least one objective.</source>
<translation>Elija al menos un objetivo.</translation>
</message>
<message>
<source>A problem needs at least one candidate and one demand place.</source>
<translation>Un problema necesita al menos un candidato y un lugar de demanda.</translation>
</message>
<message>
<source>An existing center is not among the candidates.</source>
<translation>Un centro existente no está entre los candidatos.</translation>
</message>
<message>
<source>A kept center is not among the candidates.</source>
<translation>Un centro conservado no está entre los candidatos.</translation>
</message>
<message>
<source>RADIUS must not be negative.</source>
<translation>RADIUS no puede ser negativo.</translation>
</message>
<message>
<source>MAX_CLOSED must not be negative.</source>
<translation>MAX_CLOSED no debe ser negativo.</translation>
</message>
<message>
<source>MIN_CENTERS ({low}) must be at least 1 and not above MAX_CENTERS ({high}). Lower the first or raise the second.</source>
<translation>MIN_CENTERS ({low}) debe ser al menos 1 y no superar MAX_CENTERS ({high}). Reduzca el primero o aumente el segundo.</translation>
</message>
<message>
<source>{count} centers are kept or may not close, more than MAX_CENTERS ({high}), which includes them. Raise it to at least {count}.</source>
<translation>{count} centros se conservan o no pueden cerrar, más que MAX_CENTERS ({high}), que los incluye. Auméntelo al menos a {count}.</translation>
</message>
<message>
<source>There are {count} existing centers, more than MAX_CENTERS ({high}), which includes them. Raise it to at least {count}, or set NEW_CENTERS.</source>
<translation>Hay {count} centros existentes, más que MAX_CENTERS ({high}), que los incluye. Auméntelo al menos a {count}, o indique NEW_CENTERS.</translation>
</message>
<message>
<source>MIN_CENTERS is {low}, but there are only {count} candidates. Lower it, or allow more candidates.</source>
<translation>MIN_CENTERS es {low}, pero solo hay {count} candidatos. Redúzcalo o permita más candidatos.</translation>
</message>
<message>
<source>An assignment must give each place an open center within reach, or -1.</source>
<translation>Una asignación debe dar a cada lugar un centro abierto a su alcance, o -1.</translation>
</message>
<message>
<source>These centers are no candidates: {ids}.</source>
<translation>Estos centros no son candidatos: {ids}.</translation>
</message>
<message>
<source>{name} needs one value, or {count}.</source>
<translation>{name} necesita un valor, o {count}.</translation>
</message>
<message>
<source>{name} must be finite and not negative.</source>
<translation>{name} debe ser finito y no negativo.</translation>
</message>
<message>
<source>A score needs at least one criterion.</source>
<translation>Un puntaje necesita al menos un criterio.</translation>
</message>
<message>
<source>There are no values for “{name}”.</source>
<translation>No hay valores para «{name}».</translation>
</message>
<message>
<source>The weights of the criteria sum to {total:g}, not 1. They are used as given.</source>
<translation>Los pesos de los criterios suman {total:g}, no 1. Se usan tal como se dieron.</translation>
</message>
<message>
<source>The weights within “{name}” sum to {total:g}, not 1. They are used as given.</source>
<translation>Los pesos dentro de «{name}» suman {total:g}, no 1. Se usan tal como se dieron.</translation>
</message>
<message>
<source>No candidate reaches these places: {places}. Connect them, remove them, or set BEYOND_RADIUS to leave them unserved.</source>
<translation>Ningún candidato alcanza estos lugares: {places}. Conéctelos, quítelos o haga que BEYOND_RADIUS los deje sin atender.</translation>
</message>
<message>
<source>No candidate is within RADIUS of these places: {places}. Raise RADIUS above {needed}, or change BEYOND_RADIUS.</source>
<translation>Ningún candidato está a menos de RADIUS de estos lugares: {places}. Aumente RADIUS por encima de {needed} o cambie BEYOND_RADIUS.</translation>
</message>
<message>
<source>MIN_LOAD ({low}) is above the largest capacity ({high}). Lower it.</source>
<translation>MIN_LOAD ({low}) supera la mayor capacidad ({high}). Redúzcalo.</translation>
</message>
<message>
<source>The new centers need a load of {needed} to reach MIN_LOAD, but there is only {load}. Lower {lower}.</source>
<translation>Los centros nuevos necesitan una carga de {needed} para alcanzar MIN_LOAD, pero solo hay {load}. Reduzca {lower}.</translation>
</message>
<message>
<source>There is too little capacity: {count} center(s) hold at most {room}, and the load is {load}, a shortfall of {short}. Raise MAX_CENTERS or {capacity}.</source>
<translation>La capacidad no alcanza: {count} centro(s) admiten {room} como máximo y la carga es {load}; faltan {short}. Aumente MAX_CENTERS o {capacity}.</translation>
</message>
<message>
<source>A place goes wholly to one center, but no center can hold the load of the place(s) with these ids: {places}. Use a finer grid, or raise {capacity} to {load}.</source>
<translation>Cada lugar va entero a un centro, pero ningún centro admite la carga de los lugares con estos identificadores: {places}. Use una cuadrícula más fina, o aumente {capacity} a {load}.</translation>
</message>
<message>
<source>the largest capacity in SIZES</source>
<translation>la mayor capacidad de SIZES</translation>
</message>
<message>
<source>the capacities in CAPACITY_FIELD</source>
<translation>las capacidades de CAPACITY_FIELD</translation>
</message>
<message>
<source>the centers' capacity</source>
<translation>la capacidad de los centros</translation>
</message>
<message>
<source>{these} or {that}</source>
<translation>{these} o {that}</translation>
</message>
<message>
<source>No plan was found whose loads lie between MIN_LOAD and the capacities.</source>
<translation>No se encontró un plan cuyas cargas queden entre MIN_LOAD y las capacidades.</translation>
</message>
<message>
<source>Lower {lower}.</source>
<translation>Reduzca {lower}.</translation>
</message>
<message>
<source>Lower {lower}, or raise {higher}.</source>
<translation>Reduzca {lower}, o aumente {higher}.</translation>
</message>
<message>
<source>No center has room for any demand within its reach. Raise {higher}.</source>
<translation>Ningún centro tiene lugar para la demanda que está a su alcance. Aumente {higher}.</translation>
</message>
<message>
<source>No plan was found whose places fit into the capacities: the best has a shortfall of {short}. Raise MAX_CENTERS or {capacity}.</source>
<translation>No se encontró un plan cuyos lugares quepan en las capacidades: al mejor le falta {short}. Aumente MAX_CENTERS o {capacity}.</translation>
</message>
<message>
<source>No plan was found that serves every place with at most {count} centers. The best one leaves out: {places}. Raise MAX_CENTERS, RADIUS or TIME_LIMIT, or let BEYOND_RADIUS leave places unserved.</source>
<translation>No se halló ningún plan que atienda todos los lugares con {count} centros como máximo. El mejor deja fuera: {places}. Aumente MAX_CENTERS, RADIUS o TIME_LIMIT, o haga que BEYOND_RADIUS deje lugares sin atender.</translation>
</message>
<message>
<source>POPULATION, ARCHIVE, GENERATIONS and RUNS must be at least 1.</source>
<translation>POPULATION, ARCHIVE, GENERATIONS y RUNS deben ser al menos 1.</translation>
</message>
<message>
<source>SPEA2 takes a POPULATION and an ARCHIVE of at most 2,000.</source>
<translation>SPEA2 admite POPULATION y ARCHIVE de 2.000 como máximo.</translation>
</message>
<message>
<source>CROSSOVER and MUTATION must be between 0 and 1.</source>
<translation>CROSSOVER y MUTATION deben estar entre 0 y 1.</translation>
</message>
<message>
<source>This plan breaks a rule of the problem, so it cannot be proved.</source>
<translation>Este plan incumple una regla del problema, así que no se puede demostrar.</translation>
</message>
<message>
<source>Travel costs must be a matrix with no negative or NaN value.</source>
<translation>Los costos de viaje deben ser una matriz sin valores negativos ni NaN.</translation>
</message>
<message>
<source>Coordinates must be finite, with one row for each point.</source>
<translation>Las coordenadas deben ser finitas, con una fila por punto.</translation>
</message>
<message>
<source>The study does not hold the travel to the existing centers alone. Set BASELINE_ID, or repeat its run.</source>
<translation>El estudio no guarda el viaje a los centros existentes solos. Indique BASELINE_ID, o repita su corrida.</translation>
</message>
<message>
<source>PICK_FILTER is not an expression: {cause}</source>
<translation>PICK_FILTER no es una expresión: {cause}</translation>
</message>
<message>
<source>PICK_FILTER uses “cover_pct”, which only a run with a radius has.</source>
<translation>PICK_FILTER usa «cover_pct», que solo tiene una corrida con radio.</translation>
</message>
<message>
<source>PICK_FILTER uses “{name}”, but the plans have these columns: {names}.</source>
<translation>PICK_FILTER usa «{name}», pero los planes tienen estas columnas: {names}.</translation>
</message>
<message>
<source>PICK_FILTER only limits the first objective, “{name}”, so the pick is simply the best in that. For the best plan within a budget, put another objective first.</source>
<translation>PICK_FILTER solo limita el primer objetivo, «{name}», así que se elige sin más el mejor en él. Para el mejor plan dentro de un presupuesto, ponga primero otro objetivo.</translation>
</message>
<message>
<source>No plan passes PICK_FILTER, so {plan} is picked without it.</source>
<translation>Ningún plan cumple PICK_FILTER, así que se elige {plan} sin él.</translation>
</message>
<message>
<source>The front's best “{name}” is {value}, in {plan} with {count} center(s).</source>
<translation>El mejor «{name}» del frente es {value}, en {plan} con {count} centro(s).</translation>
</message>
<message>
<source>{plan} is picked as the best in “{objective}” of those that pass “{target}”.</source>
<translation>Se elige {plan} por ser el mejor en «{objective}» de los que cumplen «{target}».</translation>
</message>
<message>
<source>{plan} is picked as the best in “{objective}”.</source>
<translation>Se elige {plan} por ser el mejor en «{objective}».</translation>
</message>
<message>
<source>{plan} is picked by the weights given.</source>
<translation>Se elige {plan} según los pesos dados.</translation>
</message>
<message>
<source>{plan} is picked as the best balance between the two ends of this front. That is no recommendation: allow more centers, and it moves to a larger plan. Choose by a target or a budget instead.</source>
<translation>Se elige {plan} como el mejor equilibrio entre los dos extremos de este frente. No es una recomendación: si permite más centros, pasa a un plan mayor. Elija mejor por una meta o un presupuesto.</translation>
</message>
<message>
<source>Today's figures ignore capacity: today's centers are overfull by {excess}.</source>
<translation>Las cifras de hoy ignoran la capacidad: los centros de hoy están excedidos en {excess}.</translation>
</message>
<message>
<source>Today's figures ignore capacity: a load of {load} exceeds today's capacity of {capacity} by {excess}.</source>
<translation>Las cifras de hoy ignoran la capacidad: una carga de {load} supera en {excess} la capacidad de hoy, que es de {capacity}.</translation>
</message>
<message>
<source>minutes</source>
<translation>minutos</translation>
</message>
<message>
<source>With {centers}, {new} % are within {limit}.</source>
<translation>Con {centers}, el {new} % está a {limit} o menos.</translation>
</message>
<message>
<source>With {more}, the share within {limit} goes from {old} to {new} %.</source>
<translation>Con {more}, la proporción a {limit} o menos pasa del {old} al {new} %.</translation>
</message>
<message>
<source>Against {other}, {plan} takes the share within {limit} from {old} to {new} %.</source>
<translation>Frente a {other}, {plan} lleva la proporción a {limit} o menos del {old} al {new} %.</translation>
</message>
<message>
<source>Against {other}, {plan} takes the mean trip from {before} to {after}, and the share within {limit} from {old} to {new} %.</source>
<translation>Frente a {other}, {plan} lleva el viaje medio de {before} a {after}, y la proporción a {limit} o menos del {old} al {new} %.</translation>
</message>
<message>
<source>Today the mean trip is {after}, and {new} % are within {limit}.</source>
<translation>Hoy el viaje medio es de {after}, y el {new} % está a {limit} o menos.</translation>
</message>
<message>
<source>With {centers}, the mean trip is {after}, and {new} % are within {limit}.</source>
<translation>Con {centers}, el viaje medio es de {after}, y el {new} % está a {limit} o menos.</translation>
</message>
<message>
<source>Opening {count} and closing {closed} takes the mean trip from {before} to {after}, and the share within {limit} from {old} to {new} %.</source>
<translation>Abrir {count} y cerrar {closed} lleva el viaje medio de {before} a {after}, y la proporción a {limit} o menos del {old} al {new} %.</translation>
</message>
<message>
<source>With {more}, the mean trip goes from {before} to {after}, and the share within {limit} from {old} to {new} %.</source>
<translation>Con {more}, el viaje medio pasa de {before} a {after}, y la proporción a {limit} o menos del {old} al {new} %.</translation>
</message>
<message>
<source>One new center cuts the mean trip from {before} to {after}, and raises the share within {limit} from {old} to {new} %.</source>
<translation>Un centro nuevo reduce el viaje medio de {before} a {after}, y eleva la proporción a {limit} o menos del {old} al {new} %.</translation>
</message>
<message>
<source>{count} new centers cut the mean trip from {before} to {after}, and raise the share within {limit} from {old} to {new} %.</source>
<translation>{count} centros nuevos reducen el viaje medio de {before} a {after}, y elevan la proporción a {limit} o menos del {old} al {new} %.</translation>
</message>
<message>
<source>one more center</source>
<translation>un centro más</translation>
</message>
<message>
<source>{count} more centers</source>
<translation>{count} centros más</translation>
</message>
<message>
<source>one center</source>
<translation>un centro</translation>
</message>
<message>
<source>{count} centers</source>
<translation>{count} centros</translation>
</message>
<message>
<source>{label}: {value}, against {old} today.</source>
<translation>{label}: {value}, frente a {old} hoy.</translation>
</message>
<message>
<source>{after} of {demand} are not served, and are in no mean.</source>
<translation>{after} de {demand} quedan sin servicio, y no entran en ninguna media.</translation>
</message>
<message>
<source>Not served, and so in no mean: {before} before and {after} after, of {demand}.</source>
<translation>Sin servicio, y por eso fuera de las medias: {before} antes y {after} después, de {demand}.</translation>
</message>
<message>
<source>With {centers}, for {cost} in land and buildings, the mean trip to a site is {after}, and {new} % of the sites are within {limit}.</source>
<translation>Con {centers}, por {cost} en terrenos y edificios, el viaje medio a un sitio es de {after}, y el {new} % de los sitios está a {limit} o menos.</translation>
</message>
<message>
<source>With {centers}, the network has a present cost of {cost}.</source>
<translation>Con {centers}, la red tiene un costo actual de {cost}.</translation>
</message>
<message>
<source>Adding {new} to today's exchanges gives the network a present cost of {cost}: {change} against those alone.</source>
<translation>Añadir {new} a las centrales de hoy da a la red un costo actual de {cost}: {change} frente a ellas solas.</translation>
</message>
<message>
<source>With {centers}, {invest} invested earns {profit} a month, and is never paid back.</source>
<translation>Con {centers}, una inversión de {invest} gana {profit} al mes y nunca se recupera.</translation>
</message>
<message>
<source>With {centers}, {invest} invested earns {profit} a month, and is paid back in {payback} months.</source>
<translation>Con {centers}, una inversión de {invest} gana {profit} al mes y se recupera en {payback} meses.</translation>
</message>
<message>
<source>one call shop</source>
<translation>un locutorio</translation>
</message>
<message>
<source>{count} call shops</source>
<translation>{count} locutorios</translation>
</message>
<message>
<source>They differ once sites lose value, or cost more, with distance.</source>
<translation>Difieren cuando los sitios pierden valor, o cuestan más, con la distancia.</translation>
</message>
<message>
<source>These are illustrative values, not yours: {values}.</source>
<translation>Estos valores son ilustrativos, no los suyos: {values}.</translation>
</message>
<message>
<source>not served</source>
<translation>sin servicio</translation>
</message>
<message>
<source>Who gains most: {places}.</source>
<translation>Quién gana más: {places}.</translation>
</message>
<message>
<source>Still not within {limit}: {demand} of {total}. The farthest: {places}.</source>
<translation>Siguen a más de {limit}: {demand} de {total}. Los más lejanos: {places}.</translation>
</message>
<message>
<source>The study's places have no geometry, so ZONES cannot hold them.</source>
<translation>Los lugares del estudio no tienen geometría, así que ZONES no puede contenerlos.</translation>
</message>
<message>
<source>Zone {id}</source>
<translation>Zona {id}</translation>
</message>
<message>
<source>No place of the study lies in layer “{layer}”. Check the layer and its CRS.</source>
<translation>Ningún lugar del estudio está en la capa «{layer}». Revise la capa y su SRC.</translation>
</message>
<message>
<source>The zones of “{layer}” overlap, so the places in several are shared among them. Filter the layer to one level, such as districts.</source>
<translation>Las zonas de «{layer}» se superponen, así que los lugares que están en varias se reparten entre ellas. Filtre la capa a un solo nivel, como distritos.</translation>
</message>
<message>
<source>QGIS has lost the definition of a layer's CRS. Restart QGIS.</source>
<translation>QGIS perdió la definición del SRC de una capa. Reinicie QGIS.</translation>
</message>
<message>
<source>Coordinates in {crs} come out in the wrong place when they are transformed, so nothing can be measured. Check the layers' CRS and the project's datum transformations.</source>
<translation>Las coordenadas en {crs} caen en un lugar equivocado al transformarlas, así que no se puede medir nada. Revise el SRC de las capas y las transformaciones de datum del proyecto.</translation>
</message>
<message>
<source>Some features in {crs} cannot be placed near the others. Check that every layer has its true CRS.</source>
<translation>Algunos objetos en {crs} no se pueden situar cerca de los demás. Compruebe que cada capa tenga su verdadero SRC.</translation>
</message>
<message>
<source>Layer “{layer}”: {count} invalid polygon(s) repaired.</source>
<translation>Capa «{layer}»: se repararon {count} polígono(s) no válido(s).</translation>
</message>
<message>
<source>Layer “{layer}”: in this model a center is a cell, so {count} were moved to their cells' points: {moves}.</source>
<translation>Capa «{layer}»: en este modelo un centro es una celda, así que se movieron {count} al punto de su celda: {moves}.</translation>
</message>
<message>
<source>Layer “{layer}” cannot be matched to the candidates by position. Give it a field center_id with their ids.</source>
<translation>La capa «{layer}» no se puede emparejar con los candidatos por posición. Añádale un campo center_id con sus ids.</translation>
</message>
<message>
<source>these ids match no candidate: {ids}.</source>
<translation>estos ids no corresponden a ningún candidato: {ids}.</translation>
</message>
<message>
<source>CATEGORY_WEIGHTS: the weight of “{words}” must be between 0 and 1.</source>
<translation>CATEGORY_WEIGHTS: el peso de «{words}» debe estar entre 0 y 1.</translation>
</message>
<message>
<source>“{text}” does not fit this column. Longitude and latitude look swapped.</source>
<translation>«{text}» no cabe en esta columna. La longitud y la latitud parecen intercambiadas.</translation>
</message>
<message>
<source>“{text}” is not in degrees. If a decimal point is lost, put it back. If it is in meters, add the file as a Delimited Text layer with its CRS.</source>
<translation>«{text}» no está en grados. Si falta el separador decimal, repóngalo. Si está en metros, añada el archivo como capa de texto delimitado con su SRC.</translation>
</message>
<message>
<source>“{text}” is not a coordinate. Write it as -25.28, or as 25°16'48"S.</source>
<translation>«{text}» no es una coordenada. Escríbala como -25.28, o como 25°16'48"S.</translation>
</message>
<message>
<source>“{text}” is too large for a coordinate. Correct it.</source>
<translation>«{text}» es demasiado grande para una coordenada. Corríjalo.</translation>
</message>
<message>
<source>some values are not WKT, or are cut short. Correct them.</source>
<translation>algunos valores no son WKT, o están cortados. Corríjalos.</translation>
</message>
<message>
<source>the values are in several CRSs ({codes}). Bring them to one.</source>
<translation>los valores están en varios SRC ({codes}). Llévelos a uno solo.</translation>
</message>
<message>
<source>Layer “{layer}” has no geometry, and no longitude and latitude among its fields ({fields}). Add the columns lon and lat, or one of WKT.</source>
<translation>La capa «{layer}» no tiene geometría, ni longitud y latitud entre sus campos ({fields}). Añada las columnas lon y lat, o una de WKT.</translation>
</message>
<message>
<source>Layer “{layer}”: {count} empty row(s), totals or empty geometries skipped. Features: {ids}.</source>
<translation>Capa «{layer}»: se omitieron {count} fila(s) vacías, de totales o sin geometría. Objetos: {ids}.</translation>
</message>
<message>
<source>{name}: {file} has several layers that fit: {layers}. Choose one, as in “{example}”.</source>
<translation>{name}: {file} tiene varias capas que sirven: {layers}. Elija una, como en «{example}».</translation>
</message>
<message>
<source>Layer “{layer}” is not UTF-8, and is read as Windows-1252. If its accents look wrong, set the layer's encoding, or save it as UTF-8.</source>
<translation>La capa «{layer}» no está en UTF-8 y se lee como Windows-1252. Si sus acentos se ven mal, fije la codificación de la capa o guárdela como UTF-8.</translation>
</message>
<message>
<source>A text table cannot be read: {cause}.</source>
<translation>No se puede leer una tabla de texto: {cause}.</translation>
</message>
<message>
<source>Layer “{layer}”: {count} line(s) above the header are skipped.</source>
<translation>Capa «{layer}»: se omiten {count} línea(s) por encima del encabezado.</translation>
</message>
<message>
<source>Layer “{layer}”: row {row} has more cells than the header. Put quotes around values that hold the separator.</source>
<translation>Capa «{layer}»: la fila {row} tiene más celdas que el encabezado. Ponga entre comillas los valores que contengan el separador.</translation>
</message>
<message>
<source>The workbook {file} is damaged ({cause}). Save it again.</source>
<translation>El libro {file} está dañado ({cause}). Guárdelo de nuevo.</translation>
</message>
<message>
<source>{parameter} does not work on layer “{layer}”: {cause}</source>
<translation>{parameter} no funciona en la capa «{layer}»: {cause}</translation>
</message>
<message>
<source>Layer “{layer}”: {count} multipoint(s) placed at their center.</source>
<translation>Capa «{layer}»: {count} multipunto(s) se situaron en su centro.</translation>
</message>
<message>
<source>Layer “{layer}” must hold polygons. Choose another layer.</source>
<translation>La capa «{layer}» debe contener polígonos. Elija otra capa.</translation>
</message>
<message>
<source>Layer “{layer}” says it is in degrees, but is not. Assign its true CRS.</source>
<translation>La capa «{layer}» dice estar en grados, pero no lo está. Asígnele su verdadero SRC.</translation>
</message>
<message>
<source>Layer “{layer}” has a CRS, but INPUT has none. Assign its CRS; for a table, add it as a Delimited Text layer with its CRS.</source>
<translation>La capa «{layer}» tiene SRC, pero INPUT no. Asígnele el suyo; si es una tabla, añádala como capa de texto delimitado con su SRC.</translation>
</message>
<message>
<source>Layer “{layer}” has no CRS, and its coordinates could be longitude and latitude. If they are, assign it EPSG:4326; in a table, call the columns lon and lat, or add it as a Delimited Text layer with that CRS.</source>
<translation>La capa «{layer}» no tiene SRC, y sus coordenadas podrían ser longitud y latitud. Si lo son, asígnele EPSG:4326; en una tabla, llame lon y lat a las columnas, o añádala como capa de texto delimitado con ese SRC.</translation>
</message>
<message>
<source>Layer “{layer}” has no CRS, so it cannot be placed. Assign its CRS; for a table, add it as a Delimited Text layer with its CRS.</source>
<translation>La capa «{layer}» no tiene SRC, así que no se puede ubicar. Asígnele el suyo; si es una tabla, añádala como capa de texto delimitado con su SRC.</translation>
</message>
<message>
<source>Layer “{layer}” has no CRS. Its coordinates are taken as meters.</source>
<translation>La capa «{layer}» no tiene SRC. Sus coordenadas se toman como metros.</translation>
</message>
<message>
<source>{name} must be a raster file, and not a map service. Export it as a GeoTIFF.</source>
<translation>{name} debe ser un archivo ráster, no un servicio de mapas. Expórtelo como GeoTIFF.</translation>
</message>
<message>
<source>{name} has no position on the ground. Georeference it.</source>
<translation>{name} no tiene posición en el terreno. Georreferéncielo.</translation>
</message>
<message>
<source>{name} has {count} pixels to read, and at most {most} fit. Clip or resample it.</source>
<translation>{name} tiene {count} píxeles por leer, y caben como máximo {most}. Recórtelo o remuestréelo.</translation>
</message>
<message>
<source>{name} is damaged, and cannot be read. {cause}</source>
<translation>{name} está dañado y no se puede leer. {cause}</translation>
</message>
<message>
<source>RASTER_BAND is {band}, but “{layer}” has {count} band(s).</source>
<translation>RASTER_BAND es {band}, pero «{layer}» tiene {count} banda(s).</translation>
</message>
<message>
<source>{name} has the value {value:g}, but a count cannot be negative. If that stands for no data, make it the raster's no-data value. For a rate, set RASTER_KIND.</source>
<translation>{name} tiene el valor {value:g}, pero un conteo no puede ser negativo. Si significa «sin datos», declárelo como valor sin datos del ráster. Para una tasa, ajuste RASTER_KIND.</translation>
</message>
<message>
<source>{name} has no data in the study area. Check the CRS of both.</source>
<translation>{name} no tiene datos en el área de estudio. Revise el SRC de ambos.</translation>
</message>
<message>
<source>About {share} % of the study area lies past the edge of {name}, and counts as 0. Check that no tile of it is missing.</source>
<translation>Cerca del {share} % del área de estudio queda más allá del borde de {name} y cuenta como 0. Compruebe que no le falte ninguna tesela.</translation>
</message>
<message>
<source>{extra} of {total} lie outside the study area but in its cells, and are counted, since it holds nearly all of the raster's count. To leave them out, clip the raster.</source>
<translation>{extra} de {total} quedan fuera del área de estudio pero dentro de sus celdas, y se cuentan, pues el área contiene casi todo el conteo del ráster. Para excluirlos, recorte el ráster.</translation>
</message>
<message>
<source>{name} has no pixel with data.</source>
<translation>{name} no tiene ningún píxel con datos.</translation>
</message>
<message>
<source>{name} has the value {value:.10g}, far from all others, which usually stands for no data. If it does, make it the raster's no-data value.</source>
<translation>{name} tiene el valor {value:.10g}, lejos de todos los demás, que suele significar «sin datos». Si es así, declárelo como valor sin datos del ráster.</translation>
</message>
<message>
<source>If it does not, declare any other value as that.</source>
<translation>Si no, declare como tal cualquier otro valor.</translation>
</message>
<message>
<source>{name} has {count} features, and at most {most} fit. Use a part of the layer, or gather its places in a grid of larger cells.</source>
<translation>{name} tiene {count} objetos y caben {most} como máximo. Use una parte de la capa, o reúna sus lugares en una cuadrícula de celdas mayores.</translation>
</message>
<message>
<source>Layer “{layer}” has no features to use. Check its filter and selection, or choose another layer.</source>
<translation>La capa «{layer}» no tiene objetos utilizables. Revise su filtro y su selección, o elija otra capa.</translation>
</message>
<message>
<source>{name} is ignored: layer “{layer}” has no features.</source>
<translation>Se ignora {name}: la capa «{layer}» no tiene objetos.</translation>
</message>
<message>
<source>Layer “{layer}” is not a scoring model. It needs the columns {names}.</source>
<translation>La capa «{layer}» no es un modelo de puntaje. Necesita las columnas {names}.</translation>
</message>
<message>
<source>the criterion has no name. Fill it in.</source>
<translation>el criterio no tiene nombre. Complételo.</translation>
</message>
<message>
<source>{source}, row {number}: {problem}</source>
<translation>{source}, fila {number}: {problem}</translation>
</message>
<message>
<source>“{text}” is no weight or factor. Give a number of 0 or more.</source>
<translation>«{text}» no es un peso ni un factor. Indique un número mayor o igual que 0.</translation>
</message>
<message>
<source>“{name}” has no weight. Fill it in.</source>
<translation>«{name}» no tiene peso. Complételo.</translation>
</message>
<message>
<source>“{name}” has two weights. Keep one.</source>
<translation>«{name}» tiene dos pesos. Conserve uno.</translation>
</message>
<message>
<source>“{name}” has the field “{field}” twice. Keep one.</source>
<translation>«{name}» tiene el campo «{field}» dos veces. Conserve uno.</translation>
</message>
<message>
<source>there is a weight, but no field. Name the field.</source>
<translation>hay un peso, pero ningún campo. Indique el campo.</translation>
</message>
<message>
<source>“{name}” has no field. Name one.</source>
<translation>«{name}» no tiene ningún campo. Indique uno.</translation>
</message>
<message>
<source>{layer} (as it stood in the project: export it to a file to repeat the run)</source>
<translation>{layer} (tal como estaba en el proyecto: expórtela a un archivo para repetir la corrida)</translation>
</message>
<message>
<source>They are at 0, 0, as after a failed geocode, so their position is not used.</source>
<translation>Están en 0, 0, como tras una geocodificación fallida, así que no se usa su posición.</translation>
</message>
<message>
<source>{cause}, so that is undone.</source>
<translation>{cause}, así que se corrige.</translation>
</message>
<message>
<source>One coordinate is 0, as if it were missing. Check them.</source>
<translation>Una coordenada es 0, como si faltara. Revíselos.</translation>
</message>
<message>
<source>They are taken to be real.</source>
<translation>Se toman por reales.</translation>
</message>
<message>
<source>All of layer “{layer}” lies within a few meters. If its coordinates are longitude and latitude, assign it EPSG:4326.</source>
<translation>Toda la capa «{layer}» cabe en pocos metros. Si sus coordenadas son longitud y latitud, asígnele EPSG:4326.</translation>
</message>
<message>
<source>All of layer “{layer}” lies {km} km or more from “{other}”.</source>
<translation>Toda la capa «{layer}» está a {km} km o más de «{other}».</translation>
</message>
<message>
<source>Check the coordinates and the CRS of both.</source>
<translation>Revise las coordenadas y el SRC de ambas.</translation>
</message>
<message>
<source>The two coordinates look swapped</source>
<translation>Las dos coordenadas parecen intercambiadas</translation>
</message>
<message>
<source>A minus sign looks lost</source>
<translation>Parece faltar un signo menos</translation>
</message>
<message>
<source>A decimal point looks misplaced</source>
<translation>El separador decimal parece fuera de lugar</translation>
</message>
<message>
<source>The coordinates look like those of another UTM zone</source>
<translation>Las coordenadas parecen de otra zona UTM</translation>
</message>
<message>
<source>Layer “{layer}”: {count} point(s) lie {km} km or more from the rest: {ids}. {sequel}</source>
<translation>Capa «{layer}»: {count} punto(s) están a {km} km o más del resto: {ids}. {sequel}</translation>
</message>
<message>
<source>Features: {ids}.</source>
<translation>Objetos: {ids}.</translation>
</message>
<message>
<source>Layer “{layer}”, field “{field}”: {problem}</source>
<translation>Capa «{layer}», campo «{field}»: {problem}</translation>
</message>
<message>
<source>Layer “{layer}” has no field “{field}”. Choose one of: {fields}.</source>
<translation>La capa «{layer}» no tiene el campo «{field}». Elija uno de estos: {fields}.</translation>
</message>
<message>
<source>some values are negative, infinite or NaN. Correct them.</source>
<translation>algunos valores son negativos, infinitos o NaN. Corríjalos.</translation>
</message>
<message>
<source>some values are NULL. Fill them in, or filter those features out.</source>
<translation>algunos valores son NULL. Complételos o filtre esos objetos.</translation>
</message>
<message>
<source>NULL counts as 0 in {count} feature(s).</source>
<translation>NULL cuenta como 0 en {count} objeto(s).</translation>
</message>
<message>
<source>“{text}” is not a number in the format of this column. Correct it, or check NUMBER_FORMAT.</source>
<translation>«{text}» no es un número en el formato de esta columna. Corríjalo o revise NUMBER_FORMAT.</translation>
</message>
<message>
<source>“{text}” reads differently with a decimal point and with a decimal comma. Set NUMBER_FORMAT to say which is meant.</source>
<translation>«{text}» se lee distinto con punto decimal y con coma decimal. Indique en NUMBER_FORMAT cuál corresponde.</translation>
</message>
<message>
<source>“{text}” is neither yes nor no. Use 1 and 0, or yes and no.</source>
<translation>«{text}» no es ni sí ni no. Use 1 y 0, o sí y no.</translation>
</message>
<message>
<source>NULL counts as no in {count} feature(s).</source>
<translation>NULL cuenta como no en {count} objeto(s).</translation>
</message>
<message>
<source>some ids are empty. Fill them in.</source>
<translation>algunos ids están vacíos. Complételos.</translation>
</message>
<message>
<source>these ids are repeated: {ids}. Choose a field with unique values.</source>
<translation>estos ids están repetidos: {ids}. Elija un campo con valores únicos.</translation>
</message>
<message>
<source>“{text}” is not a time of day. Write it as 09:30, or in hours as 9.5.</source>
<translation>«{text}» no es una hora del día. Escríbala como 09:30, o en horas, como 9.5.</translation>
</message>
<message>
<source>“{text}” could be decimal hours, or hours and minutes. Write the times as 09:30.</source>
<translation>«{text}» puede ser horas con decimales, u horas y minutos. Escriba las horas como 09:30.</translation>
</message>
<message>
<source>Layer “{layer}”: times such as “{text}” are read as hours and minutes.</source>
<translation>Capa «{layer}»: las horas como «{text}» se leen como horas y minutos.</translation>
</message>
<message>
<source>values such as “{text}” look like fractions of a day. Format the cells as times, or write them as 09:30.</source>
<translation>los valores como «{text}» parecen fracciones de un día. Dé formato de hora a las celdas, o escríbalas como 09:30.</translation>
</message>
<message>
<source>Layer “{layer}”: field “{field}” is read as minutes.</source>
<translation>Capa «{layer}»: el campo «{field}» se lee en minutos.</translation>
</message>
<message>
<source>visits are read as hours, but look like minutes. If so, write them as 90 min.</source>
<translation>las visitas se leen en horas, pero parecen minutos. Si lo son, escríbalas como 90 min.</translation>
</message>
<message>
<source>FRICTION has {pixels} pixels with data, too many to search from {count} places. Use at most {fit} candidates, or resample it to pixels {times} times as wide.</source>
<translation>FRICTION tiene {pixels} píxeles con datos, demasiados para buscar desde {count} lugares. Use como máximo {fit} candidatos, o remuestréelo a píxeles {times} veces más anchos.</translation>
</message>
<message>
<source>Both NETWORK and MATRIX are given. Choose one way to travel.</source>
<translation>Se indicaron NETWORK y MATRIX a la vez. Elija una sola forma de viajar.</translation>
</message>
<message>
<source>Both FRICTION and {name} are given. Choose one way to travel.</source>
<translation>Se indicaron FRICTION y {name}. Elija una sola forma de viajar.</translation>
</message>
<message>
<source>There are no roads in NETWORK, so minutes are counted directly, at {speed} km/h.</source>
<translation>No hay vías en NETWORK, así que los minutos se cuentan en forma directa, a {speed} km/h.</translation>
</message>
<message>
<source>The places are too widely spread for Manhattan travel. Set METRIC to straight line.</source>
<translation>Los lugares están demasiado dispersos para el viaje Manhattan. Cambie METRIC a línea recta.</translation>
</message>
<message>
<source>The roads form {count} networks that lie apart. A place uses the nearest.</source>
<translation>Las vías forman {count} redes separadas. Cada lugar usa la más cercana.</translation>
</message>
<message>
<source>{share} % of the road length is connected.</source>
<translation>El {share} % de la longitud de las vías está conectado.</translation>
</message>
<message>
<source>The roads are in pieces: only {share} % of their length is connected.</source>
<translation>Las vías están en pedazos: solo el {share} % de su longitud está conectado.</translation>
</message>
<message>
<source>A JOIN_TOLERANCE of {meters:g} m would connect {share} %.</source>
<translation>Con JOIN_TOLERANCE de {meters:g} m se conectaría el {share} %.</translation>
</message>
<message>
<source>Lines cross without meeting: SPLIT_CROSSINGS would connect {share} %.</source>
<translation>Hay líneas que se cruzan sin unirse: SPLIT_CROSSINGS conectaría el {share} %.</translation>
</message>
<message>
<source>A larger JOIN_TOLERANCE would hardly help: the pieces lie apart.</source>
<translation>Aumentar JOIN_TOLERANCE apenas ayudaría: los pedazos están alejados.</translation>
</message>
<message>
<source>{count} road end(s) stop just short of another road, and force a long detour, as at {spots}. A JOIN_TOLERANCE of {meters:g} m would close these gaps. “Prepare roads” shows them.</source>
<translation>{count} extremo(s) de vía terminan justo antes de otra vía y obligan a un largo rodeo, como en {spots}. Una JOIN_TOLERANCE de {meters:g} m cerraría estos huecos. «Preparar vías» los muestra.</translation>
</message>
<message>
<source>All roads are taken as two-way. Set DIRECTION_FIELD to “{field}” to heed one-way streets.</source>
<translation>Todas las vías se toman como de doble sentido. Ponga «{field}» en DIRECTION_FIELD para respetar los sentidos únicos.</translation>
</message>
<message>
<source>{count} road(s) are taken as two-way, since these values are not known: {values}.</source>
<translation>{count} vía(s) se toman como de doble sentido, porque no se conocen estos valores: {values}.</translation>
</message>
<message>
<source>No place is within MAX_SNAP of a pixel of FRICTION with data: the nearest is {meters} m away. Check the CRS of the layers.</source>
<translation>Ningún lugar está a menos de MAX_SNAP de un píxel de FRICTION con datos: el más cercano está a {meters} m. Revise el SRC de las capas.</translation>
</message>
<message>
<source>Unreachable, being farther than MAX_SNAP from any pixel of FRICTION with data: {ids}. {snap} m would reach them.</source>
<translation>Inalcanzables, por estar a más de MAX_SNAP de todo píxel de FRICTION con datos: {ids}. Con {snap} m se alcanzarían.</translation>
</message>
<message>
<source>FRICTION is read around the places, as far as any quickest way leads.</source>
<translation>FRICTION se lee alrededor de los lugares, hasta donde llega cualquier camino más rápido.</translation>
</message>
<message>
<source>FRICTION is read up to {count} pixels around the places, as no more fit.</source>
<translation>FRICTION se lee hasta {count} píxeles alrededor de los lugares, pues no caben más.</translation>
</message>
<message>
<source>A way beyond may be much quicker for: {ids}. Resample it to wider pixels.</source>
<translation>Un camino por fuera podría ser mucho más rápido para: {ids}. Remuestréelo a píxeles más anchos.</translation>
</message>
<message>
<source>A way beyond, if any is quicker, is not found.</source>
<translation>Si hay un camino más rápido por fuera, no se encuentra.</translation>
</message>
<message>
<source>FRICTION has no data around the places. Check its CRS.</source>
<translation>FRICTION no tiene datos alrededor de los lugares. Revise su SRC.</translation>
</message>
<message>
<source>FRICTION has {count} pixels around the places, and {most} with data fit. Resample it to pixels {times} times as wide.</source>
<translation>FRICTION tiene {count} píxeles alrededor de los lugares, y caben {most} con datos. Remuestréelo a píxeles {times} veces más anchos.</translation>
</message>
<message>
<source>FRICTION has the value {value:g}, but crossing a pixel must take time. If that stands for ground that cannot be crossed, make it the raster's no-data value.</source>
<translation>FRICTION tiene el valor {value:g}, pero cruzar un píxel debe llevar tiempo. Si significa terreno que no se puede cruzar, declárelo como valor sin datos del ráster.</translation>
</message>
<message>
<source>FRICTION must hold minutes for each meter, such as 0.012 for 5 km/h. Its median, {value:g}, means {speed} km/h.</source>
<translation>FRICTION debe contener minutos por metro, como 0,012 para 5 km/h. Su mediana, {value:g}, equivale a {speed} km/h.</translation>
</message>
<message>
<source>No road of “{layer}” is open. Check TRAVEL_MODE and CLASS_SPEEDS.</source>
<translation>Ninguna vía de «{layer}» está abierta. Revise TRAVEL_MODE y CLASS_SPEEDS.</translation>
</message>
<message>
<source>Layer “{layer}” must hold lines that are roads. Choose another layer.</source>
<translation>La capa «{layer}» debe contener líneas que sean vías. Elija otra capa.</translation>
</message>
<message>
<source>BARRIERS close every road. Check that layer.</source>
<translation>BARRIERS cierra todas las vías. Revise esa capa.</translation>
</message>
<message>
<source>{count} barrier(s) close roads.</source>
<translation>{count} barrera(s) cierran vías.</translation>
</message>
<message>
<source>These BARRIERS touch no open road: {ids}. A point must be within {meters} m of one.</source>
<translation>Estas BARRIERS no tocan ninguna vía abierta: {ids}. Un punto debe estar a menos de {meters} m de una.</translation>
</message>
<message>
<source>{file} has {size} MB, and at most {most} MB fit. Use an extract of the area.</source>
<translation>{file} tiene {size} MB, y caben como máximo {most} MB. Use un extracto de la zona.</translation>
</message>
<message>
<source>{file} cannot be read as OpenStreetMap data. Download it again. {cause}</source>
<translation>{file} no se puede leer como datos de OpenStreetMap. Descárguelo de nuevo. {cause}</translation>
</message>
<message>
<source>Layer “{layer}” has over {most} ways. Use an extract of the area.</source>
<translation>La capa «{layer}» tiene más de {most} vías. Use un extracto de la zona.</translation>
</message>
<message>
<source>{count} of {total} turn restrictions apply.</source>
<translation>Se aplican {count} de {total} restricciones de giro.</translation>
</message>
<message>
<source>The others have a way that is closed or missing, ways that cannot be driven end to end or, in a .pbf file, over {most} ways.</source>
<translation>Las demás tienen una vía cerrada o ausente, vías que no se pueden recorrer una tras otra o, en un archivo .pbf, más de {most} vías.</translation>
</message>
<message>
<source>{count} of them bind in both directions, since GDAL does not say which is meant. From an .osm file they are read exactly.</source>
<translation>{count} de ellas rigen en ambos sentidos, porque GDAL no indica a cuál se refieren. De un archivo .osm se leen con exactitud.</translation>
</message>
<message>
<source>These new centers are far from any road: {names}. If a center needs one, give CANDIDATES that are on the roads.</source>
<translation>Estos centros nuevos están lejos de toda vía: {names}. Si un centro necesita una, indique CANDIDATES que estén sobre las vías.</translation>
</message>
<message>
<source>no road is one-way. Set TRAVEL_MODE or DIRECTION_FIELD.</source>
<translation>ninguna vía es de sentido único. Ajuste TRAVEL_MODE o DIRECTION_FIELD.</translation>
</message>
<message>
<source>No place is within MAX_SNAP of a road: the nearest is {meters} m away. Check the CRS of the layers, or raise MAX_SNAP. {advice}</source>
<translation>Ningún lugar está a menos de MAX_SNAP de una vía: el más cercano está a {meters} m. Revise el SRC de las capas o aumente MAX_SNAP. {advice}</translation>
</message>
<message>
<source>Unreachable, being farther than MAX_SNAP from any road: {ids}. {snap} m would reach them.</source>
<translation>Inalcanzables, por estar a más de MAX_SNAP de toda vía: {ids}. Con {snap} m se alcanzarían.</translation>
</message>
<message>
<source>On one-way roads with no way in from the rest, or none back to it: {ids}. Check the directions there, or use a wider extract.</source>
<translation>En vías de sentido único sin entrada desde el resto, o sin regreso a él: {ids}. Revise allí los sentidos, o use un extracto más amplio.</translation>
</message>
<message>
<source>On islands with no road or ferry: {ids}. Since every place must be served, they are counted as if the sea could be walked. Set BEYOND_RADIUS to leave them unserved.</source>
<translation>En islas sin vía ni transbordador: {ids}. Como hay que atender todos los lugares, se cuentan como si el mar se pudiera cruzar a pie. Ajuste BEYOND_RADIUS para dejarlos sin atender.</translation>
</message>
<message>
<source>Unreachable, being on islands with no road or ferry: {ids}.</source>
<translation>Inalcanzables, por estar en islas sin vía ni transbordador: {ids}.</translation>
</message>
<message>
<source>Cut off, on roads that do not join the main network: {ids}. It is within {snap} m of them.</source>
<translation>Aislados, en vías que no se unen a la red principal: {ids}. Esta queda a menos de {snap} m de ellos.</translation>
</message>
<message>
<source>Attached to the main network, although a stray road is nearer: {ids}.</source>
<translation>Unidos a la red principal, aunque hay una vía suelta más cerca: {ids}.</translation>
</message>
<message>
<source>Set {parameter} to one of the fields of “{layer}”: {fields}.</source>
<translation>Ponga en {parameter} uno de los campos de «{layer}»: {fields}.</translation>
</message>
<message>
<source>{file} is neither a layer nor an answer of OSRM's table service.</source>
<translation>{file} no es una capa ni una respuesta del servicio table de OSRM.</translation>
</message>
<message>
<source>{file} has {rows} × {columns} costs, but there are {centers} candidates and {places} places. Ask OSRM for the layers' features, in their order.</source>
<translation>{file} tiene {rows} × {columns} costos, pero hay {centers} candidatos y {places} lugares. Pida a OSRM los objetos de las capas, en su orden.</translation>
</message>
<message>
<source>these ids fit both the field “{field}” of “{layer}” and other ids of it, which mean other features. Choose the layer's id field, such as ID_FIELD.</source>
<translation>estos ids coinciden tanto con el campo «{field}» de «{layer}» como con otros ids suyos, que señalan otros objetos. Elija el campo de id de la capa, como ID_FIELD.</translation>
</message>
<message>
<source>The ids of “{table}” are those of field “{field}” of “{layer}”, so that is its id.</source>
<translation>Los ids de «{table}» son los del campo «{field}» de «{layer}», así que ese es su id.</translation>
</message>
<message>
<source>The ids of “{table}” are read as the numbers of the rows of “{layer}”.</source>
<translation>Los ids de «{table}» se leen como los números de fila de «{layer}».</translation>
</message>
<message>
<source>ids such as {strays} match nothing in “{layer}”, whose ids are {own}. Check the layer's id field, and MATRIX_FROM and MATRIX_TO.</source>
<translation>ids como {strays} no coinciden con nada en «{layer}», cuyos ids son {own}. Revise el campo de id de la capa, y MATRIX_FROM y MATRIX_TO.</translation>
</message>
<message>
<source>these ids are not in “{layer}”, so their rows are ignored: {ids}.</source>
<translation>estos ids no están en «{layer}», así que sus filas se ignoran: {ids}.</translation>
</message>
<message>
<source>these features of “{layer}” are never listed, and so are unreachable: {ids}.</source>
<translation>estos objetos de «{layer}» no figuran nunca, y por eso son inalcanzables: {ids}.</translation>
</message>
<message>
<source>A cost table can serve {places} places from at most {count} candidates.</source>
<translation>Una tabla de costos puede atender {places} lugares desde {count} candidatos como máximo.</translation>
</message>
<message>
<source>Travel costs are field “{field}” of “{layer}”.</source>
<translation>Los costos de viaje son el campo «{field}» de «{layer}».</translation>
</message>
<message>
<source>In “{layer}”, a cost of {value} is taken to mean that there is no route.</source>
<translation>En «{layer}», un costo de {value} se entiende como que no hay ruta.</translation>
</message>
<message>
<source>MATRIX_FROM and MATRIX_TO look swapped: “{start}” has the ids of the centers, and “{end}” those of the places. Choose them so.</source>
<translation>MATRIX_FROM y MATRIX_TO parecen intercambiados: «{start}» tiene los ids de los centros, y «{end}» los de los lugares. Elíjalos así.</translation>
</message>
<message>
<source>“{layer}” runs from the places to the centers, so its ends are read swapped.</source>
<translation>«{layer}» va de los lugares a los centros, así que sus extremos se leen intercambiados.</translation>
</message>
<message>
<source>“{layer}” lists each pair one way only, so it serves both. Set MATRIX_SYMMETRIC to say so.</source>
<translation>«{layer}» da cada par en un solo sentido, así que vale para ambos. Active MATRIX_SYMMETRIC para confirmarlo.</translation>
</message>
<message>
<source>“{layer}” lists no pair both ways, so there is no way back. If a pair serves both ways, set MATRIX_SYMMETRIC.</source>
<translation>«{layer}» no da ningún par en ambos sentidos, así que no hay vuelta. Si un par vale para ambos, active MATRIX_SYMMETRIC.</translation>
</message>
<message>
<source>some pairs are listed twice, with different values. Keep one row of each.</source>
<translation>algunos pares figuran dos veces, con valores distintos. Conserve una fila de cada uno.</translation>
</message>
<message>
<source>the costs do not grow with the distance on the map. Check that the table's ids are those of the layers, and that this field is the cost.</source>
<translation>los costos no crecen con la distancia en el mapa. Revise que los ids de la tabla sean los de las capas, y que este campo sea el costo.</translation>
</message>
<message>
<source>every trip of these costs 0, as when a router cannot find a place: {ids}.</source>
<translation>todo viaje de estos cuesta 0, como cuando un enrutador no encuentra un lugar: {ids}.</translation>
</message>
<message>
<source>Their costs are estimated from the straight line.</source>
<translation>Sus costos se estiman por la línea recta.</translation>
</message>
<message>
<source>{count} trip(s) of several kilometers cost 0, such as {pairs}. If they have no route, leave their cost empty.</source>
<translation>{count} viaje(s) de varios kilómetros cuestan 0, como {pairs}. Si no tienen ruta, deje su costo vacío.</translation>
</message>
<message>
<source>Meters</source>
<translation>Metros</translation>
</message>
<message>
<source>Miles</source>
<translation>Millas</translation>
</message>
<message>
<source>Seconds</source>
<translation>Segundos</translation>
</message>
<message>
<source>Hours</source>
<translation>Horas</translation>
</message>
<message>
<source>its name says “{unit}”, but MATRIX_UNIT is followed. Check it, and MATRIX_COST.</source>
<translation>su nombre dice «{unit}», pero se sigue MATRIX_UNIT. Revíselo, y MATRIX_COST.</translation>
</message>
<message>
<source>a kilometer on the map costs about {cost}, which does not fit the unit “{unit}”. Check MATRIX_UNIT.</source>
<translation>un kilómetro en el mapa cuesta unos {cost}, lo que no cuadra con la unidad «{unit}». Revise MATRIX_UNIT.</translation>
</message>
<message>
<source>Field “{field}” of “{layer}” is read in the unit “{unit}”. If it is not, set MATRIX_UNIT.</source>
<translation>El campo «{field}» de «{layer}» se lee en la unidad «{unit}». Si no es esa, indique MATRIX_UNIT.</translation>
</message>
<message>
<source>the rows are in different units. Convert them to one.</source>
<translation>las filas están en unidades distintas. Conviértalas a una sola.</translation>
</message>
<message>
<source>the costs are taken as minutes, but may be distances. Set MATRIX_UNIT.</source>
<translation>los costos se toman como minutos, pero pueden ser distancias. Indique MATRIX_UNIT.</translation>
</message>
<message>
<source>the costs are too low to be kilometers, and are used as given. Set MATRIX_UNIT.</source>
<translation>los costos son demasiado bajos para ser kilómetros, y se usan tal cual. Indique MATRIX_UNIT.</translation>
</message>
<message>
<source>a kilometer on the map costs about {cost}, which does not show the unit. Set MATRIX_UNIT.</source>
<translation>un kilómetro en el mapa cuesta unos {cost}, lo que no revela la unidad. Indique MATRIX_UNIT.</translation>
</message>
<message>
<source>this is a distance. Set MATRIX_UNIT, or MATRIX_COST to a field of times.</source>
<translation>esto es una distancia. Indique MATRIX_UNIT, o ponga en MATRIX_COST un campo de tiempos.</translation>
</message>
<message>
<source>the costs are taken as kilometers or minutes, but the tool that writes such tables gives meters or seconds. Set MATRIX_UNIT.</source>
<translation>los costos se toman como kilómetros o minutos, pero la herramienta que escribe estas tablas da metros o segundos. Indique MATRIX_UNIT.</translation>
</message>
<message>
<source>{count} line(s) are no ways, such as rivers and railways, and are left out.</source>
<translation>{count} línea(s) no son vías, como ríos y ferrocarriles, y se omiten.</translation>
</message>
<message>
<source>CLASS_SPEEDS gives “{value}” for “{name}”. Give each class one speed in km/h, or 0 to close it.</source>
<translation>CLASS_SPEEDS da «{value}» para «{name}». Dé a cada clase una sola velocidad en km/h, o 0 para cerrarla.</translation>
</message>
<message>
<source>CLASS_SPEEDS needs the class of each road in “{layer}”. Set CLASS_FIELD.</source>
<translation>CLASS_SPEEDS necesita la clase de cada vía de «{layer}». Indique CLASS_FIELD.</translation>
</message>
<message>
<source>CLASS_SPEEDS names classes that no road has: {names}. They are: {classes}.</source>
<translation>CLASS_SPEEDS nombra clases que ninguna vía tiene: {names}. Las clases son: {classes}.</translation>
</message>
<message>
<source>{count} road(s) have no usable speed, and get {speeds} km/h.</source>
<translation>{count} vía(s) no tienen una velocidad utilizable y reciben {speeds} km/h.</translation>
</message>
<message>
<source>These road classes are not known, and are taken as open: {names}. Add them to CLASS_SPEEDS.</source>
<translation>Estas clases de vía no se conocen y se toman como abiertas: {names}. Agréguelas a CLASS_SPEEDS.</translation>
</message>
<message>
<source>Speeds in km/h before limits and surfaces, as CLASS_SPEEDS can set them: {speeds}.</source>
<translation>Velocidades en km/h antes de límites y superficies, que se pueden fijar en CLASS_SPEEDS: {speeds}.</translation>
</message>
<message>
<source>SPEED is at its default, {speed}, which stands for a pace of {pace} km/h.</source>
<translation>SPEED tiene su valor predeterminado, {speed}, que equivale a un ritmo de {pace} km/h.</translation>
</message>
<message>
<source>each road has the speed of its class. Set CLASS_SPEEDS.</source>
<translation>cada vía tiene la velocidad de su clase. Ajuste CLASS_SPEEDS.</translation>
</message>
<message>
<source>{count} way(s) are not for everyone, such as footways, motorways and private roads, yet all are used. Set TRAVEL_MODE to say who travels.</source>
<translation>{count} vía(s) no son para todos, como sendas, autopistas y caminos privados, pero se usan todas. Indique con TRAVEL_MODE quién viaja.</translation>
</message>
<message>
<source>One-way streets are heeded. For travel on foot, set TRAVEL_MODE.</source>
<translation>Se respeta el sentido único. Para viajes a pie, ajuste TRAVEL_MODE.</translation>
</message>
<message>
<source>All roads have SPEED. For speeds by road class, set TRAVEL_MODE.</source>
<translation>Todas las vías tienen SPEED. Para velocidades por clase de vía, ajuste TRAVEL_MODE.</translation>
</message>
<message>
<source>{count} road(s) have no usable speed, and get SPEED ({speed:g} km/h).</source>
<translation>{count} vía(s) no tienen una velocidad utilizable y reciben SPEED ({speed:g} km/h).</translation>
</message>
<message>
<source>Today</source>
<translation>Hoy</translation>
</message>
<message>
<source>The search before</source>
<translation>La búsqueda anterior</translation>
</message>
<message>
<source>better →</source>
<translation>mejor →</translation>
</message>
<message>
<source>What to build first, and which sites matter, take further searches on a study of this size. Run “Order of building” or “Importance of each site”, and report on the study that it writes.</source>
<translation>Qué construir primero y qué sitios importan requieren más búsquedas en un estudio de este tamaño. Ejecute «Orden de construcción» o «Importancia de cada sitio», y haga el informe del estudio que escribe.</translation>
</message>
<message>
<source>What has been decided</source>
<translation>Lo que se ha decidido</translation>
</message>
<message>
<source>Against the search before:</source>
<translation>Frente a la búsqueda anterior:</translation>
</message>
<message>
<source>What to build first</source>
<translation>Qué construir primero</translation>
</message>
<message>
<source>Stage</source>
<translation>Etapa</translation>
</message>
<message>
<source>Centers added</source>
<translation>Centros agregados</translation>
</message>
<message>
<source>Places unserved</source>
<translation>Lugares sin atender</translation>
</message>
<message>
<source>Demand left out</source>
<translation>Demanda sin atender</translation>
</message>
<message>
<source>Best for that many centers</source>
<translation>Lo mejor con esa cantidad de centros</translation>
</message>
<message>
<source>Demand that the best leaves out</source>
<translation>Demanda que el mejor deja sin atender</translation>
</message>
<message>
<source>Given up</source>
<translation>Se cede</translation>
</message>
<message>
<source>Which sites matter</source>
<translation>Qué sitios importan</translation>
</message>
<message>
<source>Center</source>
<translation>Centro</translation>
</message>
<message>
<source>Loss without it</source>
<translation>Pérdida sin él</translation>
</message>
<message>
<source>Demand left out without it</source>
<translation>Demanda sin atender si falta</translation>
</message>
<message>
<source>No plan found without it</source>
<translation>No se halló un plan sin él</translation>
</message>
<message>
<source>Stand-in</source>
<translation>Sustituto</translation>
</message>
<message>
<source>Named plans</source>
<translation>Planes con nombre</translation>
</message>
<message>
<source>It opens: {ids}.</source>
<translation>Abre: {ids}.</translation>
</message>
<message>
<source>It closes: {ids}.</source>
<translation>Cierra: {ids}.</translation>
</message>
<message>
<source>New center</source>
<translation>Centro nuevo</translation>
</message>
<message>
<source>Existing center</source>
<translation>Centro existente</translation>
</message>
<message>
<source>After</source>
<translation>Después</translation>
</message>
<message>
<source>Before</source>
<translation>Antes</translation>
</message>
<message>
<source>Within</source>
<translation>Hasta</translation>
</message>
<message>
<source>Not served</source>
<translation>Sin servicio</translation>
</message>
<message>
<source>Id</source>
<translation>Id</translation>
</message>
<message>
<source>Demand served</source>
<translation>Demanda atendida</translation>
</message>
<message>
<source>Mean trip</source>
<translation>Viaje medio</translation>
</message>
<message>
<source>Latitude</source>
<translation>Latitud</translation>
</message>
<message>
<source>Longitude</source>
<translation>Longitud</translation>
</message>
<message>
<source>Size</source>
<translation>Tamaño</translation>
</message>
<message>
<source>Used (%)</source>
<translation>Uso (%)</translation>
</message>
<message>
<source>Who gains, and who is left out</source>
<translation>Quién gana y quién queda fuera</translation>
</message>
<message>
<source>Zone</source>
<translation>Zona</translation>
</message>
<message>
<source>Group</source>
<translation>Grupo</translation>
</message>
<message>
<source>Mean before</source>
<translation>Media antes</translation>
</message>
<message>
<source>Mean after</source>
<translation>Media después</translation>
</message>
<message>
<source>Within {limit} before</source>
<translation>Hasta {limit} antes</translation>
</message>
<message>
<source>Within {limit} after</source>
<translation>Hasta {limit} después</translation>
</message>
<message>
<source>What each further center buys</source>
<translation>Qué aporta cada centro más</translation>
</message>
<message>
<source>New centers</source>
<translation>Centros nuevos</translation>
</message>
<message>
<source>Plan</source>
<translation>Plan</translation>
</message>
<message>
<source>Change</source>
<translation>Cambio</translation>
</message>
<message>
<source>Itinerary from {start}</source>
<translation>Itinerario desde {start}</translation>
</message>
<message>
<source>{count} of {total}</source>
<translation>{count} de {total}</translation>
</message>
<message>
<source>Sites visited</source>
<translation>Sitios visitados</translation>
</message>
<message>
<source>Time traveling</source>
<translation>Tiempo de viaje</translation>
</message>
<message>
<source>Length (km)</source>
<translation>Longitud (km)</translation>
</message>
<message>
<source>Price</source>
<translation>Precio</translation>
</message>
<message>
<source>A color for each day. The square is the start; gray dots are not visited.</source>
<translation>Un color por día. El cuadrado es el inicio; los puntos grises no se visitan.</translation>
</message>
<message>
<source>Day {number}</source>
<translation>Día {number}</translation>
</message>
<message>
<source>en</source>
<translation>es</translation>
</message>
<message>
<source>A free day: there is nothing to visit.</source>
<translation>Un día libre: no hay nada que visitar.</translation>
</message>
<message>
<source>{used} of {hours}, for a satisfaction of {score}.</source>
<translation>{used} de {hours}, con una satisfacción de {score}.</translation>
</message>
<message>
<source>The way of day {number}.</source>
<translation>El recorrido del día {number}.</translation>
</message>
<message>
<source>Stop</source>
<translation>Parada</translation>
</message>
<message>
<source>Place</source>
<translation>Lugar</translation>
</message>
<message>
<source>Arrive</source>
<translation>Llegada</translation>
</message>
<message>
<source>Depart</source>
<translation>Salida</translation>
</message>
<message>
<source>Way there</source>
<translation>Camino hasta allí</translation>
</message>
<message>
<source>Spare time before</source>
<translation>Tiempo libre antes</translation>
</message>
<message>
<source>Score of the way</source>
<translation>Puntaje del camino</translation>
</message>
<message>
<source>Left out</source>
<translation>Quedaron fuera</translation>
</message>
<message>
<source>Reason</source>
<translation>Motivo</translation>
</message>
<message>
<source>The best of them</source>
<translation>Los mejores de ellos</translation>
</message>
<message>
<source>Letter</source>
<translation>Carta</translation>
</message>
<message>
<source>landscape</source>
<translation>horizontal</translation>
</message>
<message>
<source>portrait</source>
<translation>vertical</translation>
</message>
<message>
<source>The study's places have no geometry, so there is no map.</source>
<translation>Los lugares del estudio no tienen geometría, así que no hay mapa.</translation>
</message>
<message>
<source>A map's name must end in .pdf or .png.</source>
<translation>El nombre de un mapa debe terminar en .pdf o .png.</translation>
</message>
<message>
<source>the map could not be exported.</source>
<translation>no se pudo exportar el mapa.</translation>
</message>
<message>
<source>Layout: {name}</source>
<translation>Composición: {name}</translation>
</message>
<message>
<source>Roads © OpenStreetMap contributors</source>
<translation>Vías © colaboradores de OpenStreetMap</translation>
</message>
<message>
<source>Places: {layer}</source>
<translation>Lugares: {layer}</translation>
</message>
<message>
<source>Made with Pareto Siting and QGIS</source>
<translation>Hecho con Pareto Siting y QGIS</translation>
</message>
<message>
<source>Largest piece</source>
<translation>Parte más grande</translation>
</message>
<message>
<source>Other pieces</source>
<translation>Otras partes</translation>
</message>
<message>
<source>Appendix</source>
<translation>Anexo</translation>
</message>
<message>
<source>The new sites</source>
<translation>Los sitios nuevos</translation>
</message>
<message>
<source>The trade-off</source>
<translation>Las alternativas</translation>
</message>
<message>
<source>Each point is a plan. {plan} is ringed.</source>
<translation>Cada punto es un plan. {plan} está marcado con un círculo.</translation>
</message>
<message>
<source>Each line is a plan. {plan} is bold.</source>
<translation>Cada línea es un plan. {plan} está en trazo grueso.</translation>
</message>
<message>
<source>{objective} of the best plan found for each number of centers.</source>
<translation>{objective} del mejor plan hallado para cada número de centros.</translation>
</message>
<message>
<source>The centers of {plan}</source>
<translation>Los centros de {plan}</translation>
</message>
<message>
<source>Centers and what they serve.</source>
<translation>Los centros y lo que atienden.</translation>
</message>
<message>
<source>Circles are new centers; squares exist already.</source>
<translation>Los círculos son centros nuevos; los cuadrados ya existen.</translation>
</message>
<message>
<source>yes</source>
<translation>sí</translation>
</message>
<message>
<source>no</source>
<translation>no</translation>
</message>
<message>
<source>What the cost is made of</source>
<translation>De qué se compone el costo</translation>
</message>
<message>
<source>Total</source>
<translation>Total</translation>
</message>
<message>
<source>Term</source>
<translation>Concepto</translation>
</message>
<message>
<source>All plans</source>
<translation>Todos los planes</translation>
</message>
<message>
<source>Proven gap (%)</source>
<translation>Brecha demostrada (%)</translation>
</message>
<message>
<source>Ids of the new centers</source>
<translation>Ids de los centros nuevos</translation>
</message>
<message>
<source>Method and assumptions</source>
<translation>Método y supuestos</translation>
</message>
<message>
<source>{count} places from “{layer}” were served from {candidates} possible sites. A plan is on the front if no other that was found is better in one objective and as good in the rest.</source>
<translation>Se atendieron {count} lugares de «{layer}» desde {candidates} sitios posibles. Un plan está en el frente si ningún otro hallado es mejor en un objetivo e igual de bueno en el resto.</translation>
</message>
<message>
<source>Kept in every plan</source>
<translation>Mantenidos en todos los planes</translation>
</message>
<message>
<source>Forbidden</source>
<translation>Prohibidos</translation>
</message>
<message>
<source>illustrative</source>
<translation>ilustrativo</translation>
</message>
<message>
<source>Given</source>
<translation>Dato</translation>
</message>
<message>
<source>Value</source>
<translation>Valor</translation>
</message>
<message>
<source>To repeat this run</source>
<translation>Para repetir esta corrida</translation>
</message>
<message>
<source>Algorithm {algorithm}, seed {seeds}. In the folder of the inputs, add the outputs to:</source>
<translation>Algoritmo {algorithm}, semilla {seeds}. En la carpeta de las entradas, añada las salidas a:</translation>
</message>
<message>
<source>The study was then searched again. This sets all its conditions at once, so plans that are not proved may come out otherwise:</source>
<translation>Luego se buscó de nuevo en el estudio. Esto fija todas sus condiciones a la vez, por lo que los planes no demostrados pueden resultar distintos:</translation>
</message>
<message>
<source>Plans that were edited, and the points that edits added, are not repeated by this. They are in the study's file.</source>
<translation>Esto no repite los planes editados ni los puntos que agregaron las ediciones. Están en el archivo del estudio.</translation>
</message>
<message>
<source>Unserved</source>
<translation>Sin atender</translation>
</message>
<message>
<source>{hours} h {minutes} min</source>
<translation>{hours} h {minutes} min</translation>
</message>
<message>
<source>{hours} h</source>
<translation>{hours} h</translation>
</message>
<message>
<source>{minutes} min</source>
<translation>{minutes} min</translation>
</message>
<message>
<source>Gain</source>
<translation>Ganancia</translation>
</message>
<message>
<source>Farther</source>
<translation>Más lejos</translation>
</message>
<message>
<source>No change</source>
<translation>Sin cambio</translation>
</message>
<message>
<source>Newly served</source>
<translation>Con servicio por primera vez</translation>
</message>
<message>
<source>over {value}</source>
<translation>más de {value}</translation>
</message>
<message>
<source>up to {value}</source>
<translation>hasta {value}</translation>
</message>
<message>
<source>OBJECTIVE: the study has no objective “{name}”. Choose one of: {names}.</source>
<translation>OBJECTIVE: el estudio no tiene el objetivo «{name}». Elija uno de: {names}.</translation>
</message>
<message>
<source>{plan} has no new center, so there is nothing to order. Choose another plan.</source>
<translation>{plan} no tiene centros nuevos, así que no hay nada que ordenar. Elija otro plan.</translation>
</message>
<message>
<source>STAGES must be whole numbers above 0 that add up to {count}, the new centers of {plan}.</source>
<translation>STAGES debe tener números enteros mayores que 0 que sumen {count}, los centros nuevos de {plan}.</translation>
</message>
<message>
<source>{plan}, stage {number}</source>
<translation>{plan}, etapa {number}</translation>
</message>
<message>
<source>{plan} has no center at {ids} to close. Its centers are: {centers}.</source>
<translation>{plan} no tiene un centro en {ids} que cerrar. Sus centros son: {centers}.</translation>
</message>
<message>
<source>These sites have a center already, and get no second one: {ids}.</source>
<translation>Estos sitios ya tienen un centro, y no reciben otro: {ids}.</translation>
</message>
<message>
<source>A plan needs at least one center.</source>
<translation>Un plan necesita al menos un centro.</translation>
</message>
<message>
<source>Your plan</source>
<translation>Su plan</translation>
</message>
<message>
<source>These centers change size, to the cheapest that holds their new load: {centers}.</source>
<translation>Estos centros cambian de tamaño, al más barato en el que cabe su nueva carga: {centers}.</translation>
</message>
<message>
<source>Edited plan</source>
<translation>Plan editado</translation>
</message>
<message>
<source>A better plan</source>
<translation>Un plan mejor</translation>
</message>
<message>
<source>These sites are both kept and forbidden: {ids}. Choose one or the other.</source>
<translation>Estos sitios están a la vez conservados y prohibidos: {ids}. Elija una de las dos cosas.</translation>
</message>
<message>
<source>These are existing centers, of which the run let {limit} close: {ids}. Repeat the run and let more close, or close them in an edited plan.</source>
<translation>Estos son centros existentes, de los que la corrida permitió cerrar {limit}: {ids}. Repita la corrida permitiendo cerrar más, o ciérrelos en un plan editado.</translation>
</message>
<message>
<source>It has {count} centers, and the most allowed is {limit} (MAX_CENTERS).</source>
<translation>Tiene {count} centros, y el máximo permitido es {limit} (MAX_CENTERS).</translation>
</message>
<message>
<source>It has {count} center(s), and the fewest allowed is {limit} (MIN_CENTERS).</source>
<translation>Tiene {count} centro(s), y el mínimo permitido es {limit} (MIN_CENTERS).</translation>
</message>
<message>
<source>It closes existing centers ({ids}), and {limit} may close (MAX_CLOSED).</source>
<translation>Cierra centros existentes ({ids}), y pueden cerrar {limit} (MAX_CLOSED).</translation>
</message>
<message>
<source>It leaves out centers that are to be kept: {ids}.</source>
<translation>Omite centros que deben conservarse: {ids}.</translation>
</message>
<message>
<source>It has centers at forbidden sites: {ids}.</source>
<translation>Tiene centros en sitios prohibidos: {ids}.</translation>
</message>
<message>
<source>It has shops where no lines are short: {ids}.</source>
<translation>Tiene locutorios donde no faltan líneas: {ids}.</translation>
</message>
<message>
<source>It has more than one shop in a cell: {ids}.</source>
<translation>Tiene más de un locutorio en una celda: {ids}.</translation>
</message>
<message>
<source>It has centers at sites that are not allowed (CANDIDATE_FILTER): {ids}.</source>
<translation>Tiene centros en sitios no permitidos (CANDIDATE_FILTER): {ids}.</translation>
</message>
<message>
<source>It has centers too far from any way to be reached (MAX_SNAP): {ids}.</source>
<translation>Tiene centros demasiado lejos de toda vía para llegar a ellos (MAX_SNAP): {ids}.</translation>
</message>
<message>
<source>It must serve every place, and no center reaches {count}: {places}.</source>
<translation>Debe atender todos los lugares, y ningún centro llega a {count}: {places}.</translation>
</message>
<message>
<source>It must serve every place, and {count} lie(s) beyond RADIUS: {places}.</source>
<translation>Debe atender todos los lugares, y {count} queda(n) más allá de RADIUS: {places}.</translation>
</message>
<message>
<source>{count} new center(s) get(s) less than MIN_LOAD.</source>
<translation>{count} centro(s) nuevo(s) recibe(n) menos que MIN_LOAD.</translation>
</message>
<message>
<source>Its places do not fit into its centers' CAPACITY, by a load of {excess}.</source>
<translation>Sus lugares no caben en la CAPACITY de sus centros, por una carga de {excess}.</translation>
</message>
<message>
<source>{name}: the study has no candidate {ids}. Its ids are those of the column center_id, such as {some}; separate them with semicolons.</source>
<translation>{name}: el estudio no tiene el candidato {ids}. Sus ids son los de la columna center_id, como {some}; sepárelos con punto y coma.</translation>
</message>
<message>
<source>This study has no coordinates, so its sites can only be named by id.</source>
<translation>Este estudio no tiene coordenadas, así que sus sitios solo pueden indicarse por id.</translation>
</message>
<message>
<source>Travel in this study comes from a cost table, which has no costs for a point that is at no candidate. Choose a candidate.</source>
<translation>En este estudio el viaje proviene de una tabla de costos, que no tiene costos para un punto que no está en ningún candidato. Elija un candidato.</translation>
</message>
<message>
<source>the same</source>
<translation>igual</translation>
</message>
<message>
<source>worse</source>
<translation>peor</translation>
</message>
<message>
<source>better</source>
<translation>mejor</translation>
</message>
<message>
<source>{amount} worse</source>
<translation>{amount} peor</translation>
</message>
<message>
<source>{amount} better</source>
<translation>{amount} mejor</translation>
</message>
<message>
<source>It breaks the rules of service, so its figures cannot be compared.</source>
<translation>Incumple las reglas de servicio, así que sus cifras no son comparables.</translation>
</message>
<message>
<source>{objective}: {value}. The front has no plan of {count} center(s) to compare.</source>
<translation>{objective}: {value}. El frente no tiene un plan de {count} centro(s) para comparar.</translation>
</message>
<message>
<source>{objective}: {value}. It leaves out a demand of {own}, and {plan}, the front's best with {count} center(s), {other}; so they are not compared in that.</source>
<translation>{objective}: {value}. Deja sin atender una demanda de {own}, y {plan}, el mejor del frente con {count} centro(s), {other}; por eso no se comparan en esa cifra.</translation>
</message>
<message>
<source>{objective}: {value}. Beside {plan}, the front's best with {count} center(s), that is {difference}.</source>
<translation>{objective}: {value}. Frente a {plan}, el mejor del frente con {count} centro(s), es {difference}.</translation>
</message>
<message>
<source>It leaves {count} place(s) unserved, and that plan {other}.</source>
<translation>Deja {count} lugar(es) sin atender, y ese plan {other}.</translation>
</message>
<message>
<source>Kept in every plan: {ids}.</source>
<translation>Conservados en todos los planes: {ids}.</translation>
</message>
<message>
<source>Forbidden: {ids}.</source>
<translation>Prohibidos: {ids}.</translation>
</message>
<message>
<source>With {count} center(s), the demand left out goes from {old} to {new}.</source>
<translation>Con {count} centro(s), la demanda sin atender pasa de {old} a {new}.</translation>
</message>
<message>
<source>With {count} center(s), “{objective}” goes from {old} to {new}: {difference}.</source>
<translation>Con {count} centro(s), «{objective}» pasa de {old} a {new}: {difference}.</translation>
</message>
<message>
<source>Regret is now measured against the best plans that these conditions allow, so it cannot be compared with that of the search before.</source>
<translation>El arrepentimiento se mide ahora frente a los mejores planes que estas condiciones permiten, por lo que no puede compararse con el de la búsqueda anterior.</translation>
</message>
<message>
<source>A good order for the sum of “{objective}” over the stages. It is not proved best.</source>
<translation>Un buen orden para la suma de «{objective}» sobre las etapas. No está demostrado que sea el mejor.</translation>
</message>
<message>
<source>The best of all orders for the sum of “{objective}” over the stages.</source>
<translation>El mejor de todos los órdenes para la suma de «{objective}» sobre las etapas.</translation>
</message>
<message>
<source>Some stages cannot serve everyone yet, so first of all it leaves out least.</source>
<translation>Algunas etapas aún no pueden atender a todos, así que ante todo deja fuera lo menos posible.</translation>
</message>
<message>
<source>The figures of a stage with too little room ignore capacity: they also count the trips of those for whom it has none.</source>
<translation>Las cifras de una etapa sin lugar suficiente ignoran la capacidad: cuentan también los viajes de quienes no caben.</translation>
</message>
<message>
<source>The centers that the plan closes are closed from the first stage: {ids}.</source>
<translation>Los centros que el plan cierra están cerrados desde la primera etapa: {ids}.</translation>
</message>
<message>
<source>Stage {number}: {ids}. {objective}: {value}.</source>
<translation>Etapa {number}: {ids}. {objective}: {value}.</translation>
</message>
<message>
<source>It leaves out {count} place(s), with a demand of {demand}.</source>
<translation>Deja sin atender {count} lugar(es), con una demanda de {demand}.</translation>
</message>
<message>
<source>It does not yet keep the rules of service.</source>
<translation>Aún no cumple las reglas de servicio.</translation>
</message>
<message>
<source>The best plan found of that size leaves out a demand of {demand}.</source>
<translation>El mejor plan hallado de ese tamaño deja sin atender una demanda de {demand}.</translation>
</message>
<message>
<source>No better plan of that size was found.</source>
<translation>No se halló un plan mejor de ese tamaño.</translation>
</message>
<message>
<source>That is {difference} than the best plan found of that size.</source>
<translation>Es {difference} que el mejor plan hallado de ese tamaño.</translation>
</message>
<message>
<source>Horizon {number}</source>
<translation>Horizonte {number}</translation>
</message>
<message>
<source>Opened as follows, the present value is {value}, against {whole} if all open at once.</source>
<translation>Abriendo como sigue, el valor presente es {value}, frente a {whole} si todas abren a la vez.</translation>
</message>
<message>
<source>No later opening lowers the present value of {whole}, so all open at once.</source>
<translation>Ninguna apertura posterior baja el valor presente de {whole}, así que todas abren a la vez.</translation>
</message>
<message>
<source>This timing is not proved best.</source>
<translation>No está demostrado que este calendario sea el mejor.</translation>
</message>
<message>
<source>Every center of this plan exists and must stay, so none has a stand-in.</source>
<translation>Todos los centros de este plan existen y deben quedar, así que ninguno tiene sustituto.</translation>
</message>
<message>
<source>For each site, the best plan found of the same size without it, beside this plan, in “{objective}” alone.</source>
<translation>Para cada sitio, el mejor plan hallado del mismo tamaño sin él, frente a este plan, solo en «{objective}».</translation>
</message>
<message>
<source>The best is the one that serves most. A loss is given only where it serves as much as this plan.</source>
<translation>El mejor es el que más atiende. Solo se da una pérdida cuando atiende tanto como este plan.</translation>
</message>
<message>
<source>{site} ({km} km away)</source>
<translation>{site} (a {km} km)</translation>
</message>
<message>
<source>Without {site}: no plan of that size keeps the rules, of those tried.</source>
<translation>Sin {site}: de los planes probados, ninguno de ese tamaño cumple las reglas.</translation>
</message>
<message>
<source>Without {site}: a demand of {new} is left out instead of {old}, with {other} in its place.</source>
<translation>Sin {site}: queda sin atender una demanda de {new} en vez de {old}, con {other} en su lugar.</translation>
</message>
<message>
<source>Without {site}: {difference}, with {other} in its place.</source>
<translation>Sin {site}: {difference}, con {other} en su lugar.</translation>
</message>
<message>
<source>A center at {ids} cannot be scored, since the field “{field}” has no usable value there. Fill it in, and repeat the run.</source>
<translation>No se puede evaluar un centro en {ids}, porque el campo «{field}» no tiene allí un valor utilizable. Complételo y repita la corrida.</translation>
</message>
<message>
<source>This study was saved in format 1, which can be browsed, reported and merged, but does not hold the problem itself. Repeat its run of “{title}” on “{layer}”, and use the new study.</source>
<translation>Este estudio se guardó en el formato 1, que se puede explorar, informar y combinar, pero no contiene el problema en sí. Repita su corrida de «{title}» sobre «{layer}» y use el nuevo estudio.</translation>
</message>
<message>
<source>The problem in this study is damaged, or is of a newer version of Pareto Siting ({cause}). Upgrade the plugin, or repeat the run.</source>
<translation>El problema de este estudio está dañado, o es de una versión más nueva de Pareto Siting ({cause}). Actualice el complemento o repita la corrida.</translation>
</message>
<message>
<source>{file} has a table “{table}” of its own, and a study needs that name. Choose another file.</source>
<translation>{file} tiene una tabla propia «{table}», y un estudio necesita ese nombre. Elija otro archivo.</translation>
</message>
<message>
<source>The study {file} is damaged ({cause}). Run the algorithm again.</source>
<translation>El estudio {file} está dañado ({cause}). Vuelva a ejecutar el algoritmo.</translation>
</message>
<message>
<source>The study {file} is cut short. Copy it again, or run the algorithm again.</source>
<translation>El estudio {file} está incompleto. Vuelva a copiarlo o a ejecutar el algoritmo.</translation>
</message>
<message>
<source>The study {file} cannot be opened: {cause}.</source>
<translation>No se puede abrir el estudio {file}: {cause}.</translation>
</message>
<message>
<source>{file} is not a Pareto Siting study. Choose the STUDY output of a Locate run.</source>
<translation>{file} no es un estudio de Pareto Siting. Elija la salida STUDY de una corrida de Ubicar.</translation>
</message>
<message>
<source>The study {file} has the newer format {version}; this version of Pareto Siting reads up to format {known}. Upgrade the plugin.</source>
<translation>El estudio {file} tiene el formato {version}, más reciente; esta versión de Pareto Siting lee hasta el formato {known}. Actualice el complemento.</translation>
</message>
<message>
<source>Those with a limit use {share} % of their capacity. The fullest: {centers}.</source>
<translation>Los que tienen límite usan el {share} % de su capacidad. Los más llenos: {centers}.</translation>
</message>
<message>
<source>The centers use {share} % of their capacity. The fullest: {centers}.</source>
<translation>Los centros usan el {share} % de su capacidad. Los más llenos: {centers}.</translation>
</message>
<message>
<source>A demand of {amount} ({share} %) is sent past its nearest center.</source>
<translation>Una demanda de {amount} ({share} %) se envía más allá de su centro más cercano.</translation>
</message>
<message>
<source>Nobody is sent past their nearest center.</source>
<translation>Nadie es enviado más allá de su centro más cercano.</translation>
</message>
<message>
<source>A demand of {amount} ({share} %) finds no center with room, and is unserved.</source>
<translation>Una demanda de {amount} ({share} %) no encuentra un centro con cupo y queda sin atender.</translation>
</message>
<message>
<source>{first} and {second} are not studies of the same problem. They differ in: {what}.</source>
<translation>{first} y {second} no son estudios del mismo problema. Difieren en: {what}.</translation>
</message>
<message>
<source>{plan} is dropped: it has a center at a point that only its own study has.</source>
<translation>Se descarta {plan}: tiene un centro en un punto que solo existe en su propio estudio.</translation>
</message>
<message>
<source>the algorithm</source>
<translation>el algoritmo</translation>
</message>
<message>
<source>New {number}, in {district}</source>
<translation>Nuevo {number}, en {district}</translation>
</message>
<message>
<source>New {number}</source>
<translation>Nuevo {number}</translation>
</message>
<message>
<source>Existing {number}</source>
<translation>Existente {number}</translation>
</message>
<message>
<source>Place {id}, in {district}</source>
<translation>Lugar {id}, en {district}</translation>
</message>
<message>
<source>Place {id}</source>
<translation>Lugar {id}</translation>
</message>
<message>
<source>rows were added to its layers, or deleted</source>
<translation>se añadieron o borraron filas en sus capas</translation>
</message>
<message>
<source>Plan {id}</source>
<translation>Plan {id}</translation>
</message>
<message>
<source>Reference “{name}”</source>
<translation>Referencia «{name}»</translation>
</message>
<message>
<source>Within {limit} (%)</source>
<translation>Hasta {limit} (%)</translation>
</message>
<message>
<source>The study has no plan {id}. Its plans are numbered 1 to {count}.</source>
<translation>El estudio no tiene un plan {id}. Sus planes van del 1 al {count}.</translation>
</message>
<message>
<source>{count} plan(s) on the front.</source>
<translation>{count} plan(es) en el frente.</translation>
</message>
<message>
<source>{count} plans, spread evenly over the {found} found on the front.</source>
<translation>{count} planes, repartidos de forma pareja entre los {found} hallados en el frente.</translation>
</message>
<message>
<source>Each is proved Pareto-optimal.</source>
<translation>Está demostrado que cada uno es óptimo de Pareto.</translation>
</message>
<message>
<source>The same for every plan, and so no part of the trade-off: {names}.</source>
<translation>Igual en todos los planes, y por tanto sin efecto en la elección: {names}.</translation>
</message>
<message>
<source>{plan} leaves {count} place(s) unserved.</source>
<translation>{plan} deja {count} lugar(es) sin atender.</translation>
</message>
<message>
<source>step</source>
<translation>paso</translation>
</message>
<message>
<source>new centers</source>
<translation>centros nuevos</translation>
</message>
<message>
<source>Proved Pareto-optimal: no plan is better in one respect and as good in the rest.</source>
<translation>Óptimo de Pareto demostrado: ningún plan es mejor en algo e igual de bueno en lo demás.</translation>
</message>
<message>
<source>Proved: no plan that is as good in the other objectives betters its “{objective}” by more than {gap} %.</source>
<translation>Demostrado: ningún plan igual de bueno en los demás objetivos mejora su «{objective}» en más del {gap} %.</translation>
</message>
<message>
<source>{plan} breaks the rules of service, so its figures cannot be compared.</source>
<translation>{plan} incumple las reglas de servicio, así que sus cifras no son comparables.</translation>
</message>
<message>
<source>{plan} is not compared with the front: the study has no best plans of {count} center(s) to measure its regret by.</source>
<translation>{plan} no se compara con el frente: el estudio no tiene mejores planes de {count} centro(s) con los que medir su arrepentimiento.</translation>
</message>
<message>
<source>{plan} is beaten by no plan of the front.</source>
<translation>{plan}: ningún plan del frente es mejor en todo.</translation>
</message>
<message>
<source>{plan} is beaten by {count} plan(s) of the front.</source>
<translation>{plan}: {count} plan(es) del frente son mejores.</translation>
</message>
<message>
<source>At no loss elsewhere, {plan} takes “{objective}” from {old} to {new} ({change}).</source>
<translation>Sin perder en lo demás, {plan} lleva «{objective}» de {old} a {new} ({change}).</translation>
</message>
<message>
<source>Horizon</source>
<translation>Horizonte</translation>
</message>
<message>
<source>Year of opening</source>
<translation>Año de apertura</translation>
</message>
<message>
<source>Given up (%)</source>
<translation>Se cede (%)</translation>
</message>
<message>
<source>Proven gap of the best (%)</source>
<translation>Brecha demostrada del mejor (%)</translation>
</message>
<message>
<source>Keeps the rules of service</source>
<translation>Cumple las reglas de servicio</translation>
</message>
<message>
<source>Loss without it (%)</source>
<translation>Pérdida sin él (%)</translation>
</message>
<message>
<source>Best value without it</source>
<translation>Mejor valor sin él</translation>
</message>
<message>
<source>Importance of the sites</source>
<translation>Importancia de los sitios</translation>
</message>
<message>
<source>If the disk has room, use .gpkg instead.</source>
<translation>Si el disco tiene espacio, use .gpkg en su lugar.</translation>
</message>
<message>
<source>not every row could be read back. If the disk has room, use .gpkg instead.</source>
<translation>no se pudieron releer todas las filas. Si el disco tiene espacio, use .gpkg en su lugar.</translation>
</message>
<message>
<source>not every row was saved. Is the disk full?</source>
<translation>no se guardaron todas las filas. ¿Está lleno el disco?</translation>
</message>
<message>
<source>this file type is unknown. Use .gpkg, for example.</source>
<translation>este tipo de archivo es desconocido. Use .gpkg, por ejemplo.</translation>
</message>
<message>
<source>“{title}” could not be written: {cause}</source>
<translation>No se pudo escribir «{title}»: {cause}</translation>
</message>
<message>
<source>{file}: this format {loss}. Use .gpkg instead.</source>
<translation>{file}: este formato {loss}. Use .gpkg en su lugar.</translation>
</message>
<message>
<source>{file}: a spreadsheet would take these values of “{field}” for formulas: {values}. They are left as they are, so that they still join. For a spreadsheet, write .xlsx.</source>
<translation>{file}: una hoja de cálculo tomaría estos valores de «{field}» por fórmulas: {values}. Se dejan como están, para que sigan sirviendo en uniones. Para una hoja de cálculo, escriba un .xlsx.</translation>
</message>
<message>
<source>cuts these names short: {names}</source>
<translation>recorta estos nombres: {names}</translation>
</message>
<message>
<source>cuts {count} value(s) of “{field}” at 254 characters</source>
<translation>recorta {count} valor(es) de «{field}» a 254 caracteres</translation>
</message>
<message>
<source>rounds the long numbers of “{field}”</source>
<translation>redondea los números largos de «{field}»</translation>
</message>
<message>
<source>repeats a row for each of its points</source>
<translation>repite una fila por cada uno de sus puntos</translation>
</message>
<message>
<source>may not keep a custom CRS, and the layer then opens in the wrong place</source>
<translation>puede no conservar un SRC personalizado, y entonces la capa se abre en un lugar equivocado</translation>
</message>
<message>
<source>Demand before</source>
<translation>Demanda antes</translation>
</message>
<message>
<source>Demand after</source>
<translation>Demanda después</translation>
</message>
<message>
<source>Before (%)</source>
<translation>Antes (%)</translation>
</message>
<message>
<source>After (%)</source>
<translation>Después (%)</translation>
</message>
<message>
<source>(in no zone)</source>
<translation>(en ninguna zona)</translation>
</message>
<message>
<source>Day</source>
<translation>Día</translation>
</message>
<message>
<source>Arrive (hours)</source>
<translation>Llegada (horas)</translation>
</message>
<message>
<source>Depart (hours)</source>
<translation>Salida (horas)</translation>
</message>
<message>
<source>Spare hours before</source>
<translation>Horas libres antes</translation>
</message>
<message>
<source>Detail</source>
<translation>Detalle</translation>
</message>
<message>
<source>Site</source>
<translation>Sitio</translation>
</message>
<message>
<source>Role</source>
<translation>Papel</translation>
</message>
<message>
<source>Picked</source>
<translation>Elegido</translation>
</message>
<message>
<source>Center ids</source>
<translation>Ids de los centros</translation>
</message>
<message>
<source>Beaten by plans</source>
<translation>Superado por los planes</translation>
</message>
<message>
<source>Reference name</source>
<translation>Nombre de la referencia</translation>
</message>
<message>
<source>Centers closed</source>
<translation>Centros cerrados</translation>
</message>
<message>
<source>Rules broken</source>
<translation>Reglas incumplidas</translation>
</message>
<message>
<source>Existing</source>
<translation>Existente</translation>
</message>
<message>
<source>Places served</source>
<translation>Lugares atendidos</translation>
</message>
<message>
<source>Mean travel</source>
<translation>Viaje medio</translation>
</message>
<message>
<source>Longest travel</source>
<translation>Viaje más largo</translation>
</message>
<message>
<source>Load</source>
<translation>Carga</translation>
</message>
<message>
<source>Capacity used (%)</source>
<translation>Capacidad usada (%)</translation>
</message>
<message>
<source>Size (row of SIZES)</source>
<translation>Tamaño (fila de SIZES)</translation>
</message>
<message>
<source>Served</source>
<translation>Atendido</translation>
</message>
<message>
<source>Plans with it</source>
<translation>Planes que lo incluyen</translation>
</message>
<message>
<source>Share of plans (%)</source>
<translation>Parte de los planes (%)</translation>
</message>
<message>
<source>How often each site is chosen</source>
<translation>Frecuencia con que se elige cada sitio</translation>
</message>
<message>
<source>it is in use. Close it in other programs, or remove it from the project.</source>
<translation>está en uso. Ciérrelo en otros programas o quítelo del proyecto.</translation>
</message>
<message>
<source>it is a folder</source>
<translation>es una carpeta</translation>
</message>
<message>
<source>it is read-only</source>
<translation>es de solo lectura</translation>
</message>
<message>
<source>{cause} Some earlier files could not be put back, and are in: {folders}</source>
<translation>{cause} Algunos archivos anteriores no se pudieron restituir, y están en: {folders}</translation>
</message>
<message>
<source>a study's name must end in .gpkg.</source>
<translation>el nombre de un estudio debe terminar en .gpkg.</translation>
</message>
<message>
<source>{name} would replace all of {file}, which holds other tables: {tables}. Choose another file, or a GeoPackage.</source>
<translation>{name} reemplazaría todo {file}, que contiene otras tablas: {tables}. Elija otro archivo, o un GeoPackage.</translation>
</message>
<message>
<source>a table cannot be called “{table}”.</source>
<translation>una tabla no puede llamarse «{table}».</translation>
</message>
<message>
<source>{name} and {other} both go to {file}. Give each a file of its own.</source>
<translation>{name} y {other} van ambos a {file}. Dé a cada uno su propio archivo.</translation>
</message>
<message>
<source>{name} would overwrite an input of this run: {file}. Choose another file.</source>
<translation>{name} sobrescribiría una entrada de esta corrida: {file}. Elija otro archivo.</translation>
</message>
<message>
<source>{name} would overwrite the table “{table}” of {file}, which is not an earlier result of its own. Choose another file or table.</source>
<translation>{name} sobrescribiría la tabla «{table}» de {file}, que no es un resultado anterior suyo. Elija otro archivo u otra tabla.</translation>
</message>
<message>
<source>Open a study…</source>
<translation>Abrir un estudio…</translation>
</message>
<message>
<source>Save the study as…</source>
<translation>Guardar el estudio como…</translation>
</message>
<message>
<source>Add this plan as layers</source>
<translation>Añadir este plan como capas</translation>
</message>
<message>
<source>Map how often each site is chosen</source>
<translation>Mapa de la frecuencia con que se elige cada sitio</translation>
</message>
<message>
<source>Export the table…</source>
<translation>Exportar la tabla…</translation>
</message>
<message>
<source>Write the report…</source>
<translation>Escribir el informe…</translation>
</message>
<message>
<source>Save the map as a PDF…</source>
<translation>Guardar el mapa como PDF…</translation>
</message>
<message>
<source>Zoom to the study</source>
<translation>Zum al estudio</translation>
</message>
<message>
<source>Show the plan on the map</source>
<translation>Mostrar el plan en el mapa</translation>
</message>
<message>
<source>Open a study</source>
<translation>Abrir un estudio</translation>
</message>
<message>
<source>Saved {file}.</source>
<translation>Se guardó {file}.</translation>
</message>
<message>
<source>Save the study</source>
<translation>Guardar el estudio</translation>
</message>
<message>
<source>Export the table</source>
<translation>Exportar la tabla</translation>
</message>
<message>
<source>Write the report</source>
<translation>Escribir el informe</translation>
</message>
<message>
<source>Save the map</source>
<translation>Guardar el mapa</translation>
</message>
<message>
<source>Pin this plan</source>
<translation>Fijar este plan</translation>
</message>
<message>
<source>Compare the plans that you choose next with this one</source>
<translation>Comparar con este los planes que elija a continuación</translation>
</message>
<message>
<source>No comparison</source>
<translation>Sin comparación</translation>
</message>
<message>
<source>Pin a plan, or Shift-click one in a chart. Then choose another, to see what changes.</source>
<translation>Fije un plan, o haga Mayús+clic en uno de un gráfico. Luego elija otro para ver qué cambia.</translation>
</message>
<message>
<source>Kept</source>
<translation>Se mantienen</translation>
</message>
<message>
<source>Opened</source>
<translation>Se abren</translation>
</message>
<message>
<source>Closed</source>
<translation>Se cierran</translation>
</message>
<message>
<source>New study and plans</source>
<translation>Nuevo estudio y planes</translation>
</message>
<message>
<source>This study is temporary. Save it too, or it is lost when QGIS closes.</source>
<translation>Este estudio es temporal. Guárdelo también, o se perderá al cerrar QGIS.</translation>
</message>
<message>
<source>Impact</source>
<translation>Impacto</translation>
</message>
<message>
<source>Two objectives</source>
<translation>Dos objetivos</translation>
</message>
<message>
<source>All objectives</source>
<translation>Todos los objetivos</translation>
</message>
<message>
<source>Table</source>
<translation>Tabla</translation>
</message>
<message>
<source>Targets</source>
<translation>Metas</translation>
</message>
<message>
<source>Weights</source>
<translation>Pesos</translation>
</message>
<message>
<source>Compare</source>
<translation>Comparar</translation>
</message>
<message>
<source>Decide</source>
<translation>Decidir</translation>
</message>
<message>
<source>No plan is within these limits. Loosen one.</source>
<translation>Ningún plan cumple estos límites. Afloje alguno.</translation>
</message>
<message>
<source>{title}: {shown} of {count} plans</source>
<translation>{title}: {shown} de {count} planes</translation>
</message>
<message>
<source>Drag a center to move it: the darker the shading, the more good it would do there. Hold Ctrl not to snap to a candidate. Double-click to add a center, and right-click one to remove, keep or forbid it.</source>
<translation>Arrastre un centro para moverlo: cuanto más oscuro el sombreado, más serviría allí. Mantenga Ctrl para no ajustarlo a un candidato. Haga doble clic para agregar un centro, y clic derecho en uno para quitarlo, conservarlo o prohibirlo.</translation>
</message>
<message>
<source>Move, add or remove centers on the map, and see what that costs. Or ask what to build first, and which sites matter.</source>
<translation>Mueva, agregue o quite centros en el mapa, y vea cuánto cuesta. O pregunte qué construir primero y qué sitios importan.</translation>
</message>
<message>
<source>Search again to see what that costs.</source>
<translation>Busque de nuevo para ver cuánto cuesta.</translation>
</message>
<message>
<source>An earlier study has an edit, or sites kept or forbidden, that are in no file. Undo, in the Decide tab, leads back to them.</source>
<translation>Un estudio anterior tiene una edición, o sitios mantenidos o prohibidos, que no están en ningún archivo. Deshacer, en la pestaña Decidir, vuelve a ellos.</translation>
</message>
<message>
<source>The sites that you have just kept or forbidden are not in the file. Search again, and save that study.</source>
<translation>Los sitios que acaba de mantener o prohibir no están en el archivo. Busque de nuevo y guarde ese estudio.</translation>
</message>
<message>
<source>Your edit is not in the file yet. Name it, and choose “Keep in the study”.</source>
<translation>Su edición aún no está en el archivo. Póngale nombre y elija «Guardar en el estudio».</translation>
</message>
<message>
<source>Edit on the map</source>
<translation>Editar en el mapa</translation>
</message>
<message>
<source>Undo</source>
<translation>Deshacer</translation>
</message>
<message>
<source>Redo</source>
<translation>Rehacer</translation>
</message>
<message>
<source>Keep in the study</source>
<translation>Guardar en el estudio</translation>
</message>
<message>
<source>Search again</source>
<translation>Buscar de nuevo</translation>
</message>
<message>
<source>Order</source>
<translation>Orden</translation>
</message>
<message>
<source>Importance</source>
<translation>Importancia</translation>
</message>
<message>
<source>Prove this plan</source>
<translation>Demostrar este plan</translation>
</message>
<message>
<source>Name of this plan</source>
<translation>Nombre de este plan</translation>
</message>
<message>
<source>A new front, with the sites that are kept and forbidden</source>
<translation>Un frente nuevo, con los sitios conservados y prohibidos</translation>
</message>
<message>
<source>Stage {number} of {count}</source>
<translation>Etapa {number} de {count}</translation>
</message>
<message>
<source>Nothing could be proved of this plan so far.</source>
<translation>Hasta ahora no se pudo demostrar nada de este plan.</translation>
</message>
<message>
<source>{plan} is not optimal: the plan now shown beats it. Name it to keep it.</source>
<translation>{plan} no es óptimo: el plan que se muestra ahora lo supera. Póngale un nombre para guardarlo.</translation>
</message>
<message>
<source>Remove this center</source>
<translation>Quitar este centro</translation>
</message>
<message>
<source>Add a center here</source>
<translation>Agregar un centro aquí</translation>
</message>
<message>
<source>Keep it in every plan</source>
<translation>Conservarlo en todos los planes</translation>
</message>
<message>
<source>Forbid this site</source>
<translation>Prohibir este sitio</translation>
</message>
<message>
<source>Leave it to the search</source>
<translation>Dejarlo a la búsqueda</translation>
</message>
<message>
<source>Forbid all of {district}</source>
<translation>Prohibir todo {district}</translation>
</message>
<message>
<source>Leave all of {district} to the search</source>
<translation>Dejar todo {district} a la búsqueda</translation>
</message>
<message>
<source>Across</source>
<translation>Eje horizontal</translation>
</message>
<message>
<source>Up</source>
<translation>Eje vertical</translation>
</message>
<message>
<source>A target picks the cheapest plan to meet it, and a budget the best it buys.</source>
<translation>Una meta elige el plan más barato que la cumple, y un presupuesto el mejor que alcanza.</translation>
</message>
<message>
<source>Only the best plan of each size</source>
<translation>Solo el mejor plan de cada tamaño</translation>
</message>
<message>
<source>at least</source>
<translation>al menos</translation>
</message>
<message>
<source>at most</source>
<translation>como máximo</translation>
</message>
<message>
<source>Slide right for what matters more. The pick follows.</source>
<translation>Deslice a la derecha lo que importe más. La elección lo sigue.</translation>
</message>
<message>
<source>Find the plans</source>
<translation>Buscar los planes</translation>
</message>
<message>
<source>More options…</source>
<translation>Más opciones…</translation>
</message>
<message>
<source>Run the sample</source>
<translation>Ejecutar el ejemplo</translation>
</message>
<message>
<source>By car</source>
<translation>En auto</translation>
</message>
<message>
<source>By bicycle</source>
<translation>En bicicleta</translation>
</message>
<message>
<source>none: the places as they are</source>
<translation>ninguna: los lugares tal como son</translation>
</message>
<message>
<source>Without roads, travel is kilometers in a straight line.</source>
<translation>Sin vías, el viaje son kilómetros en línea recta.</translation>
</message>
<message>
<source>Open the algorithm's full dialog with these values</source>
<translation>Abrir el diálogo completo del algoritmo con estos valores</translation>
</message>
<message>
<source>The goal</source>
<translation>El objetivo</translation>
</message>
<message>
<source>Who needs it</source>
<translation>Quién lo necesita</translation>
</message>
<message>
<source>Counted by</source>
<translation>Contados por</translation>
</message>
<message>
<source>Grid cells</source>
<translation>Celdas</translation>
</message>
<message>
<source>What exists</source>
<translation>Qué existe</translation>
</message>
<message>
<source>People go</source>
<translation>La gente va</translation>
</message>
<message>
<source>Close road gaps of</source>
<translation>Cerrar cortes de</translation>
</message>
<message>
<source>People to reach</source>
<translation>Gente que alcanzar</translation>
</message>
<message>
<source>Cost of a center</source>
<translation>Costo de un centro</translation>
</message>
<message>
<source>Cost of a building</source>
<translation>Costo de un edificio</translation>
</message>
<message>
<source>Price of travel</source>
<translation>Precio del viaje</translation>
</message>
<message>
<source>Cable, a line-km</source>
<translation>Cable, por línea-km</translation>
</message>
<message>
<source>Rent</source>
<translation>Alquiler</translation>
</message>
<message>
<source>Add up to</source>
<translation>Añadir hasta</translation>
</message>
<message>
<source>The prices shown are illustrative. Put in your own.</source>
<translation>Los precios mostrados son ilustrativos. Ponga los suyos.</translation>
</message>
<message>
<source>No data at hand? Add clinics to a synthetic town:</source>
<translation>¿No tiene datos a mano? Añada clínicas a una ciudad sintética:</translation>
</message>
<message>
<source>Rated by</source>
<translation>Valorados por</translation>
</message>
<message>
<source>People are spread evenly over each polygon, so a center may fall where nobody lives. A population raster avoids that.</source>
<translation>La gente se reparte por igual en cada polígono, así que un centro puede caer donde no vive nadie. Un ráster de población lo evita.</translation>
</message>
<message>
<source>The roads have gaps. To close them, press “Find the plans” again.</source>
<translation>Las vías tienen cortes. Para cerrarlos, pulse otra vez «Buscar los planes».</translation>
</message>
<message>
<source>Cancel</source>
<translation>Cancelar</translation>
</message>
<message>
<source>Make trips as short as possible</source>
<translation>Acortar los viajes lo más posible</translation>
</message>
<message>
<source>Reach the most people</source>
<translation>Llegar a la mayor cantidad de gente</translation>
</message>
<message>
<source>Leave nobody far away</source>
<translation>No dejar a nadie lejos</translation>
</message>
<message>
<source>Meet a target with the fewest centers</source>
<translation>Cumplir una meta con los menos centros</translation>
</message>
<message>
<source>Keep the total cost lowest</source>
<translation>Mantener el costo total más bajo</translation>
</message>
<message>
<source>Win the largest market share</source>
<translation>Ganar la mayor cuota de mercado</translation>
</message>
<message>
<source>The run was canceled.</source>
<translation>Se canceló la corrida.</translation>
</message>
<message>
<source>The run did not finish.</source>
<translation>La corrida no terminó.</translation>
</message>
<message>
<source>Clinics (synthetic)</source>
<translation>Clínicas (sintéticas)</translation>
</message>
<message>
<source>Streets (synthetic)</source>
<translation>Calles (sintéticas)</translation>
</message>
<message>
<source>Blocks (synthetic)</source>
<translation>Manzanas (sintéticas)</translation>
</message>
<message>
<source>Pareto Siting sample</source>
<translation>Ejemplo de Pareto Siting</translation>
</message>
</context>
</TS>